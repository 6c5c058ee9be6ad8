/** Throughput, which the protocol calls offers. */

import { z } from 'zod';

import { GatewayError, badRequest, validate } from '../common/errors';
import { parseInput } from '../common/json';
import { etagOf } from '../keys/identity';
import type { Catalog, IContainer, IDatabase } from '../storage/catalog';
import { peakOf, throughputSchema, type Throughput } from '../storage/definitions';
import { queryResources } from './queries';
import { resourceReply, type GatewayRequest, type Handler } from './request';

interface IOffer {
  readonly serial: number;
  readonly owner: IDatabase | IContainer;
  readonly throughput: Throughput;
}

const autoscaleSchema = z.object({ maxThroughput: z.number() });
const offerSchema = z.object({
  content: z.object({
    offerThroughput: z.number().nullish(),
    offerAutopilotSettings: autoscaleSchema.nullish()
  })
});

export const listOffers: Handler = (request, account) =>
  queryResources(request, account, {
    name: 'Offers',
    rid: '',
    resources: offersIn(account.catalog).map(offer => [offer.serial, describe(offer)])
  });

export const readOffer: Handler = (request, { catalog }) =>
  resourceReply(200, describe(findOffer(request, catalog)));

export const replaceOffer: Handler = (request, { catalog }) => {
  const offer = findOffer(request, catalog);
  const { content } = validate(offerSchema, request.json(), 'offer');
  const autoscale = content.offerAutopilotSettings?.maxThroughput;
  if ('autoscale' in offer.throughput !== (autoscale !== undefined)) {
    throw badRequest('Replacing an offer cannot switch between manual and autoscale throughput.');
  }
  const wanted = autoscale === undefined ? { manual: content.offerThroughput } : { autoscale };
  const throughput = validate(throughputSchema, wanted, 'throughput');
  catalog.setThroughput(offer.owner, throughput);
  return resourceReply(200, describe({ ...offer, throughput }));
};

/** The throughput asked for a new database or container. */
export function requestedThroughput(request: GatewayRequest): Throughput | undefined {
  const manual = request.header('x-ms-offer-throughput');
  const settings = request.header('x-ms-cosmos-offer-autopilot-settings');
  if (settings) {
    const subject = 'autoscale setting';
    const { maxThroughput } = validate(autoscaleSchema, parseInput(settings, subject), subject);
    return validate(throughputSchema, { autoscale: maxThroughput }, 'throughput');
  }
  return manual ? validate(throughputSchema, { manual: Number(manual) }, 'throughput') : undefined;
}

function offersIn(catalog: Catalog): IOffer[] {
  return [...catalog.databases(), ...catalog.allContainers()].flatMap(owner => {
    const serial = 2 * owner.serial + ('ranges' in owner ? 1 : 0);
    return owner.throughput ? { serial, owner, throughput: owner.throughput } : [];
  });
}

function findOffer(request: GatewayRequest, catalog: Catalog): IOffer {
  const id = request.name('offers');
  const offer = offersIn(catalog).find(candidate => idOf(candidate) === id);
  if (!offer) {
    throw new GatewayError(404, `The offer "${id}" does not exist.`);
  }
  return offer;
}

function idOf({ serial }: IOffer): string {
  return serial.toString(36).padStart(4, '0');
}

function describe(offer: IOffer): object {
  const { owner, throughput } = offer;
  const id = idOf(offer);
  return {
    id,
    _rid: id,
    _self: `offers/${id}/`,
    _etag: etagOf(peakOf(throughput)),
    _ts: owner.ts,
    resource: owner.self,
    offerResourceId: owner.rid,
    offerType: 'Invalid',
    offerVersion: 'V2',
    content:
      'manual' in throughput
        ? { offerThroughput: throughput.manual }
        : {
            // At rest, autoscale sits at a tenth of its maximum.
            offerThroughput: throughput.autoscale / 10,
            offerAutopilotSettings: { maxThroughput: throughput.autoscale }
          }
  };
}
