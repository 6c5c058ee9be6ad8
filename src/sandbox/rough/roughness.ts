import { crc32 } from 'node:zlib';

import { Throttled } from '../common/errors';
import { Random } from '../common/random';
import type { GatewayRequest, IAccount, IConditions, IInterceptor, IReply } from '../http/request';
import { requestedRangeId } from '../http/scope';
import type { IContainer } from '../storage/catalog';
import { ChangeLog } from '../storage/changelog';
import { peakOf } from '../storage/definitions';
import { drawFault, type FaultName } from './faults';
import { Repartitioner } from './repartitioner';
import { Replicas } from './replicas';
import { Throttle } from './throttle';

const SHORT_PAGE_CHANCE = 0.25;

export type Hardship =
  | FaultName
  | 'lagging replica'
  | 'split'
  | 'merge'
  | 'torn list of ranges'
  | 'short page'
  | 'RU/s exceeded';

/** Told when a container first meets a hardship. */
export type HardshipListener = (container: string, hardship: Hardship) => void;

/** Makes the sandbox lag, split, merge, throttle and fail, as Azure may. */
export class Roughness implements IInterceptor {
  constructor(
    private readonly _account: IAccount,
    private readonly _seed: number,
    private readonly _onHardship: HardshipListener
  ) {}

  async serve(
    request: GatewayRequest,
    next: (conditions?: IConditions) => Promise<IReply>
  ): Promise<IReply> {
    const { catalog } = this._account;
    const database = catalog.findDatabase(request.name('dbs'));
    const container = database && catalog.findContainer(database, request.name('colls'));
    if (!container || request.kind === 'management') {
      return next();
    }
    // Each container and kind of request has its own draws, so other traffic does not shift them.
    const random = this._once(`${container.rid} ${request.kind}`, this._randoms, () =>
      this._newRandom(request.kind)
    );
    const [name, fault] = drawFault(random, request.kind) ?? [];
    const serve = () => this._serve(request, container, random, next);
    this._report(container, name);
    return fault ? fault(serve) : serve();
  }

  private async _serve(
    request: GatewayRequest,
    container: IContainer,
    random: Random,
    next: (conditions?: IConditions) => Promise<IReply>
  ): Promise<IReply> {
    const { catalog, storage } = this._account;
    const { replicas, repartitioner } = this._once(container.rid, this._containers, () => ({
      replicas: new Replicas(),
      repartitioner: new Repartitioner(catalog, this._newRandom('repartitioning'))
    }));
    this._report(container, repartitioner.step(container));
    if (request.kind === 'metadata') {
      const ranges = request.lists('pkranges') ? repartitioner.drawTornList(random) : undefined;
      this._report(container, ranges && 'torn list of ranges');
      return next({ ranges });
    }
    repartitioner.check(requestedRangeId(request), random);

    const { throttle, allowance } = this._admit(container, catalog.database(request.name('dbs')));
    const log = new ChangeLog(storage, container);
    replicas.observe(log.head());
    const reply = await next(
      request.kind === 'write'
        ? { allowance }
        : this._drawForRead(request, container, replicas, random)
    );
    replicas.observe(log.head());
    const { charge = 0 } = reply;
    throttle.spend(charge);
    this._report(container, charge >= allowance ? 'RU/s exceeded' : undefined);
    return reply;
  }

  /** Throws if the RU/s are used up. */
  private _admit(
    container: IContainer,
    database: Pick<IContainer, 'rid' | 'throughput'>
  ): { throttle: Throttle; allowance: number } {
    const { rid, throughput } = container.throughput ? container : database;
    const rate = throughput ? peakOf(throughput) : Infinity;
    const throttle = this._once(rid, this._throttles, () => new Throttle());
    const allowance = throttle.balance(rate);
    if (allowance <= 0) {
      throw new Throttled(Math.ceil((-allowance / rate) * 1000) + 1);
    }
    return { throttle, allowance };
  }

  private _drawForRead(
    request: GatewayRequest,
    container: IContainer,
    replicas: Replicas,
    random: Random
  ): IConditions {
    const lsn = replicas.drawLaggard(random);
    const canLag =
      lsn !== undefined && new ChangeLog(this._account.storage, container).reaches(lsn);
    const pageShare = random.pick([0, random.next()]);
    const isShort = random.chance(SHORT_PAGE_CHANCE) && request.lists('docs');
    this._report(container, canLag ? 'lagging replica' : undefined);
    this._report(container, isShort ? 'short page' : undefined);
    return { asOf: canLag ? lsn : undefined, pageShare: isShort ? pageShare : undefined };
  }

  private _report({ id, rid }: IContainer, hardship: Hardship | undefined): void {
    if (hardship && !this._reported.has(`${rid} ${hardship}`)) {
      this._reported.add(`${rid} ${hardship}`);
      this._onHardship(id, hardship);
    }
  }

  private _newRandom(purpose: string): Random {
    return new Random(crc32(`${this._seed} ${purpose}`));
  }

  private _once<T>(key: string, made: Map<string, T>, make: () => T): T {
    const value = made.get(key) ?? make();
    made.set(key, value);
    return value;
  }

  private readonly _containers = new Map<
    string,
    { replicas: Replicas; repartitioner: Repartitioner }
  >();
  private readonly _randoms = new Map<string, Random>();
  private readonly _throttles = new Map<string, Throttle>();
  private readonly _reported = new Set<string>();
}
