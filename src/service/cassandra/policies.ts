import {
  policies,
  types,
  type Client,
  type ExecutionOptions,
  type Host,
  type HostMap
} from 'cassandra-driver';

/**
 * Stays in the data centre of the host that the link names, which on Cosmos DB is the write region.
 * The driver's own policy would have to be told the centre's name.
 */
export class NamedHostFirst extends policies.loadBalancing.RoundRobinPolicy {
  override init(client: Client, hosts: HostMap, callback: (error: Error) => void): void {
    this._hosts = hosts;
    super.init(client, hosts, callback);
  }

  override getDistance(host: Host): types.distance {
    return this._near().includes(host) ? types.distance.local : types.distance.ignored;
  }

  override newQueryPlan(
    _keyspace: string,
    _options: ExecutionOptions,
    callback: (error: Error, plan: Iterator<Host>) => void
  ): void {
    // The driver's types forget that there may be no error.
    (callback as (error: null | Error, plan: Iterator<Host>) => void)(null, this._near().values());
  }

  private _near(): Host[] {
    const hosts = this._hosts?.values() ?? [];
    return hosts.filter(host => host.datacenter === hosts[0]?.datacenter);
  }

  private _hosts?: HostMap;
}
