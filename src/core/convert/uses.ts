// What changes for a read or a write as a whole: its format, its save mode, and the defaults that
// differ between Spark 2 and Spark 3.
import { CONTAINER } from '../catalogue/account';
import { SYSTEM_COLUMNS } from '../catalogue/read';
import { entryOf, known, rangeOf, type IEntry } from '../cells/model';
import {
  addCall,
  replaceEverywhere,
  replaceHere,
  setOption,
  together,
  type Change
} from '../cells/rewrite';
import { shortHash, slug } from '../code/names';
import { quoted } from '../common/text';
import { modernName } from '../options/dialects';
import { betterCheckpoint } from '../rules/checkpoints';
import { FEED, STRATEGY, UPSERT, valueOf, type ICosmosUse } from '../rules/cosmosuse';
import { modernise } from '../rules/formats';
import { OVERWRITE_ADVICE, overwriteAsUpsert, useAppend } from '../rules/modes';
import { TARGETS } from '../targets';
import type { IConversionRequest, INote, IStep } from './conversion';
import { STORE_CHOICES, storeChoicesOn } from './storeplans';

const SERIALIZATION =
  'Spark 3 stores nulls, timestamps as epoch microseconds and dates as epoch days, and makes up no id. For the items that Spark 2 wrote, set spark.cosmos.serialization.inclusionMode to NonNull and spark.cosmos.serialization.dateTimeConversionMode to AlwaysEpochMilliseconds.';
const SERIALIZATION_BACK =
  'Spark 2 leaves out nulls, and stores timestamps and dates as epoch milliseconds.';

export class UseConverter {
  constructor(
    private readonly _use: ICosmosUse,
    private readonly _request: IConversionRequest,
    private readonly _step: IStep
  ) {}

  convert(): void {
    const { meant, spelling, direction, operations } = this._use;
    const { to } = this._request;
    const isToSpark2 = TARGETS[to].isSpark2;
    if (spelling === 'unknown' || (spelling === 'retired' && isToSpark2)) {
      return;
    }
    if (spelling === 'retired') {
      this._change(modernise(this._use, to));
    }
    if (direction === 'write') {
      this._checkpoint();
      this[isToSpark2 ? '_writeOnSpark2' : '_writeOnSpark3']();
    } else if (meant === 'cosmos.olap') {
      this._store();
    } else if (operations.includes('changes')) {
      this[isToSpark2 ? '_feedOnSpark2' : '_feedOnSpark3']();
    } else if (
      this._use.table &&
      !this._has(UPSERT, STRATEGY) &&
      (isToSpark2 || TARGETS[this._request.from].isSpark2)
    ) {
      this._note(
        'changed',
        'An INSERT into this table upserts on Spark 3, while on Spark 2 it fails on an item that exists.'
      );
    }
  }

  private _store(): void {
    const { format, table } = this._use;
    const { to } = this._request;
    if (TARGETS[to].dialect === 'connector') {
      this._change(replaceEverywhere(format, 'cosmos.oltp'));
      this._change(setOption(this._use, SYSTEM_COLUMNS, 'true'));
      const others = storeChoicesOn(to)
        .filter(choice => choice !== 'live')
        .map(
          choice =>
            ` Or choose ${STORE_CHOICES[choice].label} (--olap ${choice}): ${STORE_CHOICES[choice].cost}.`
        );
      const snapshot = table
        ? ''
        : ' There is no snapshot: each action reads the data as it is then, unless you cache the DataFrame.';
      this._note(
        'changed',
        `cosmos.olap became cosmos.oltp, which reads the live container and costs RU. Its columns come from a sample of the items, and include _ts, _rid and _etag.${snapshot}${others.join('')}`
      );
    } else if (TARGETS[to].isLocal || TARGETS[this._request.from].isLocal) {
      const where = TARGETS[to].isLocal
        ? 'on this machine: cosmos-gestures store enable LINK CONTAINER'
        : 'in Azure, through Synapse Link';
      this._note(
        'to-do',
        `cosmos.olap needs the container's analytical store to be enabled ${where}.`
      );
    }
  }

  private _feedOnSpark3(): void {
    const { meant, spelling, format } = this._use;
    if (meant !== 'cosmos.oltp' && spelling !== 'retired') {
      return;
    }
    this._change(replaceHere(format, 'cosmos.oltp.changeFeed'));
    if (!this._has(`${FEED}.startFrom`, `${FEED}.startFromTheBeginning`)) {
      this._setDefault(
        `${FEED}.startFrom`,
        'Now',
        'A new stream starts from now on Spark 2 and from the beginning on Spark 3.'
      );
    }
    this._note(
      'changed',
      "The change feed's position cannot carry over from Spark 2. Spark 3 keeps it in the sink's checkpoint, so the stream starts anew, and may repeat or miss changes."
    );
  }

  private _feedOnSpark2(): void {
    const { meant, format, extent } = this._use;
    if (meant !== 'cosmos.oltp.changeFeed') {
      return;
    }
    const { cell, start } = rangeOf(extent);
    const container = slug(valueOf(this._use, CONTAINER) ?? 'stream').slice(0, 60);
    const name = `${container}-${shortHash(`${cell}:${start}:${extent.code.value}`)}`;
    const options = [
      ['readEnabled', 'true'],
      ...(this._has(`${FEED}.startFrom`) ? [] : [['startFromTheBeginning', 'true']]),
      ['checkpointLocation', `${TARGETS.synapse2.checkpointRoot}/${name}`],
      ['queryName', name]
    ].filter(([option = '']) => !this._has(`${FEED}.${option}`));
    const calls = options.map(([option = '', value = '']) =>
      addCall(this._use, 'option', `${FEED}.${option}`, value)
    );
    this._change(together(replaceHere(format, 'cosmos.oltp'), ...calls));
    this._note(
      'changed',
      "The change feed's position cannot carry over to Spark 2, which keeps it in a checkpoint of its own. The stream starts anew."
    );
  }

  private _writeOnSpark3(): void {
    const { mode, isStream, isComplete, ending } = this._use;
    const isFromSpark2 = TARGETS[this._request.from].isSpark2;
    const isOverwrite = known(mode)?.toLowerCase() === 'overwrite';
    if (isOverwrite) {
      this._change(overwriteAsUpsert(this._use));
      this._note(
        'changed',
        `Spark 3 has no save mode overwrite for Cosmos DB. ${OVERWRITE_ADVICE}`
      );
    } else if (mode && known(mode) === undefined) {
      this._note('to-do', 'This save mode is not known. Spark 3 takes only append.');
    } else if (!mode && !isStream && isComplete && ending?.method === 'save') {
      this._change(useAppend(this._use));
      this._note(
        'changed',
        'This write had no save mode, in which Spark 2 wrote only to an empty container. It appends now.'
      );
    }
    const hasDefault = !isOverwrite && isFromSpark2 && !this._has(UPSERT, STRATEGY);
    if (hasDefault && isStream) {
      // Skipping would lose the later versions of an item without a word.
      this._note(
        'changed',
        `On Spark 3 this stream upserts, where Spark 2 failed on an item that exists. To skip such items, set ${STRATEGY} to ItemAppend.`
      );
    } else if (hasDefault) {
      this._setDefault(
        STRATEGY,
        'ItemAppend',
        'Spark 3 upserts by default, and Spark 2 did not. ItemAppend skips an item that exists, where Spark 2 failed.'
      );
    } else if (!isOverwrite && valueOf(this._use, UPSERT)?.toLowerCase() === 'false') {
      this._note(
        'changed',
        'The strategy ItemAppend skips an item that exists, where Spark 2 failed.'
      );
    }
    if (isFromSpark2) {
      this._note('changed', SERIALIZATION);
    }
  }

  private _writeOnSpark2(): void {
    if (!this._has(UPSERT, STRATEGY)) {
      this._setDefault(UPSERT, 'true', 'Spark 3 upserts by default, and Spark 2 does not.');
    } else if (valueOf(this._use, STRATEGY)?.toLowerCase() === 'itemappend') {
      this._note(
        'changed',
        'Without upserts, Spark 2 fails on an item that exists, where ItemAppend skipped it.'
      );
    }
    this._note('changed', SERIALIZATION_BACK);
  }

  private _checkpoint(): void {
    const entry = entryOf(this._use.entries, 'checkpointLocation');
    if (entry && this._use.isStream) {
      this._step.notes.push(...checkpointNotes(entry, this._request));
    }
  }

  /** Spell out a default that differs on the new target. */
  private _setDefault(option: string, value: string, reason: string): void {
    const change = this._use.isComplete ? addCall(this._use, 'option', option, value) : undefined;
    this._change(change);
    const action = change
      ? `So ${option} is set to ${value}.`
      : `Set ${option} to ${value}, unless options that could not be followed decide it.`;
    this._note(change ? 'changed' : 'to-do', `${reason} ${action}`);
  }

  private _has(...options: string[]): boolean {
    const names = this._use.entries.map(({ name }) =>
      (modernName(name.text.value) ?? name.text.value).toLowerCase()
    );
    return options.some(option => names.includes(option.toLowerCase()));
  }

  private _change(change: Change): void {
    this._step.changes.push(change ?? []);
  }

  private _note(kind: INote['kind'], message: string): void {
    this._step.notes.push({ kind, message, place: rangeOf(this._use.format) });
  }
}

/** None for a checkpoint that is moved, which has a note of its own. */
export function checkpointNotes(entry: IEntry, { from, to }: IConversionRequest): INote[] {
  const path = known(entry.value);
  const checkpoint = `The checkpoint${path === undefined ? '' : ` ${quoted(path)}`}`;
  const cause = [from, to].some(target => TARGETS[target].isSpark2)
    ? 'Spark 2 and Spark 3 keep different positions in it'
    : 'it stays where the notebook ran';
  const { filesRoot } = TARGETS[to];
  const folder = filesRoot ? `a new folder under ${filesRoot}` : 'a new folder';
  const message = `${checkpoint} cannot carry over: ${cause}. Give the stream ${folder}; it starts anew.`;
  return betterCheckpoint(entry, to)
    ? []
    : [{ kind: 'to-do', message, place: rangeOf(entry.value) }];
}
