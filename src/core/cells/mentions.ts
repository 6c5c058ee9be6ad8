/** Whether text could hold Cosmos DB code. It is apart, so that asking loads no parser. */
export function mentionsCosmos(source: string): boolean {
  return /cosm|co[a-z]{2,4}\.ol[a-z]p|linkedService|cassandra|mongo/i.test(source);
}
