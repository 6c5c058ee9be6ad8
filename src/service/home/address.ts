import fs from 'node:fs';
import path from 'node:path';

import * as z from 'zod';

import { writePrivateFile } from '../common/files';

const serviceAddress = z.object({
  url: z.string(),
  token: z.string(),
  pid: z.int(),
  version: z.string().default('0')
});

/** The content of `service.json`, by which clients find the service. */
export type ServiceAddress = z.infer<typeof serviceAddress>;

const fileIn = (home: string): string => path.join(home, 'service.json');

/** Where a service last said it was. It may have been killed since. */
export function readAddress(home: string): ServiceAddress | undefined {
  try {
    return serviceAddress.parse(JSON.parse(fs.readFileSync(fileIn(home), 'utf8')));
  } catch {
    return undefined;
  }
}

export function publishAddress(home: string, address: ServiceAddress): void {
  writePrivateFile(fileIn(home), JSON.stringify(address));
}

/** A home that was deleted and made again has another service, whose address stays. */
export function withdrawAddress(home: string, address: ServiceAddress): void {
  if (readAddress(home)?.token === address.token) {
    fs.rmSync(fileIn(home), { force: true });
  }
}
