import { CHANGES, RARE, SPARK_2 } from './scopes';
import type { IOptionSpec } from './spec';

export const CHANGE_FEED_OPTIONS: readonly IOptionSpec[] = [
  {
    ...CHANGES,
    name: 'spark.cosmos.changeFeed.startFrom',
    type: 'start',
    default: 'Beginning',
    replacedBy: 'spark.cosmos.changeFeed.startFromTheBeginning',
    excludes: ['spark.cosmos.changeFeed.startFromTheBeginning'],
    help: 'Where a stream with no checkpoint starts: Beginning, Now or a time such as 2026-03-01T00:00:00Z.'
  },
  {
    ...CHANGES,
    name: 'spark.cosmos.changeFeed.mode',
    type: 'enum',
    values: ['Incremental', 'LatestVersion', 'FullFidelity', 'AllVersionsAndDeletes'],
    default: 'Incremental',
    help: "Incremental (LatestVersion) gives each item's newest state. AllVersionsAndDeletes (FullFidelity) gives every change."
  },
  {
    ...CHANGES,
    name: 'spark.cosmos.changeFeed.itemCountPerTriggerHint',
    type: 'integer',
    min: 1,
    help: 'About how many changes one micro-batch takes at most.'
  },
  {
    ...CHANGES,
    name: 'spark.cosmos.changeFeed.batchCheckpointLocation',
    type: 'string',
    help: 'A folder that bounds a batch read of the change feed: it starts at startOffset/0, and records its end in latestOffset/0.'
  },
  {
    ...CHANGES,
    rare: true,
    name: 'spark.cosmos.changeFeed.batchCheckpointLocation.ignoreWhenInvalid',
    type: 'boolean',
    default: 'false',
    onlyWith: { option: 'spark.cosmos.changeFeed.batchCheckpointLocation' },
    help: 'Start afresh if the kept position belongs to another container, instead of failing.'
  },
  {
    ...RARE,
    ...CHANGES,
    name: 'spark.cosmos.changeFeed.performance.monitoring.enabled',
    type: 'boolean',
    default: 'true',
    help: 'Size each micro-batch by what the earlier ones held.'
  },
  {
    ...CHANGES,
    name: 'spark.cosmos.changeFeed.readEnabled',
    type: 'boolean',
    targets: SPARK_2,
    automatic: true,
    help: 'On Spark 2, makes cosmos.oltp read the change feed. Spark 3 has the format cosmos.oltp.changeFeed for that.'
  },
  {
    ...CHANGES,
    name: 'spark.cosmos.changeFeed.startFromTheBeginning',
    type: 'boolean',
    default: 'false',
    targets: SPARK_2,
    replacedBy: 'spark.cosmos.changeFeed.startFrom',
    help: 'On Spark 2, whether a new stream starts with the items that exist already.'
  },
  {
    ...CHANGES,
    name: 'spark.cosmos.changeFeed.checkpointLocation',
    type: 'string',
    targets: SPARK_2,
    help: "On Spark 2, the folder that keeps the stream's position. Spark 3 and the local runtime keep it in the sink's checkpoint."
  },
  {
    ...CHANGES,
    name: 'spark.cosmos.changeFeed.queryName',
    type: 'string',
    targets: SPARK_2,
    help: "On Spark 2, the name under which the stream's position is kept."
  }
];
