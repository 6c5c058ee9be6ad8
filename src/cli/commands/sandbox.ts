import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import readline from 'node:readline';
import { json } from 'node:stream/consumers';

import { Command, InvalidArgumentError } from '@commander-js/extra-typings';
import * as z from 'zod';

import { GesturesError } from '../../core/common/errors';
import { connectionStringParts } from '../../service/links/connectionstring';
import { Connection } from '../common/connection';
import { jsonOption } from '../common/options';
import { printNote, printResult } from '../common/output';

const hardshipLine = z.object({ container: z.string(), hardship: z.string() });

export function sandboxCommand() {
  return new Command('sandbox')
    .description("keep the home's sandbox up until stopped, and print its connection string")
    .option('--rough [seed]', 'lag, split, merge, throttle and fail as Azure may', readSeed)
    .addOption(jsonOption())
    .action(async options => {
      const seed = options.rough === true ? randomInt(1_000_000) : options.rough;
      for (let announced = ''; ;) {
        using connection = await Connection.open();
        const { connectionString } = await connection.call('sandbox/connection', {});
        if (seed !== undefined) {
          await holdRough(connectionString, seed);
        }
        if (connectionString !== announced) {
          announced = connectionString;
          printResult({}, undefined, () =>
            options.json ? JSON.stringify({ connectionString }) : connectionString
          );
          const state = seed === undefined ? 'up' : `up and rough, with the seed ${seed}`;
          printNote(`The sandbox is ${state}. Press Ctrl+C to stop.`);
        }
        await connection.lost;
      }
    });
}

function readSeed(text: string): number {
  if (!/^\d{1,15}$/.test(text)) {
    throw new InvalidArgumentError('It must be a whole number, 0 or above.');
  }
  return Number(text);
}

/** The sandbox stays rough while this request is open, so it is calm again however we end. */
async function holdRough(connectionString: string, seed: number): Promise<void> {
  const parts = connectionStringParts(connectionString);
  const request = http.request(`${parts.get('accountendpoint') ?? ''}_sandbox/rough`, {
    method: 'POST',
    headers: { 'x-sandbox-key': parts.get('accountkey') },
    agent: false
  });
  request.on('error', () => undefined).end(JSON.stringify({ seed }));
  const [response] = (await once(request, 'response')) as [http.IncomingMessage];
  if (response.statusCode !== 200) {
    const { message } = z.object({ message: z.string() }).parse(await json(response));
    throw new GesturesError('conflict', message);
  }
  readline
    .createInterface(response)
    .on('error', () => undefined)
    .on('line', line => {
      const { container, hardship } = hardshipLine.parse(JSON.parse(line));
      printNote(`${container}: ${hardship}`);
    });
}
