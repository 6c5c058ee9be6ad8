// Evaluates calls on Spark's DataFrame readers and writers, such as `option` and `load`.
import {
  CASSANDRA_FORMAT,
  known,
  type IEntry,
  type IExpression,
  type IReadOrWrite,
  type IWritten
} from './model';
import { OptionMap, type IBuilder, type Scope, type Value } from './scope';
import { UNKNOWN_TEXT } from './text';

/** A method call, with its arguments evaluated. */
export interface ICall extends IExpression {
  readonly method: string;
  /** The call from its dot on. */
  readonly link: IExpression;
  readonly args: readonly IWritten[];
  /** The keyword arguments, and the maps that are passed or spread. */
  readonly options: OptionMap;
  readonly scope: Scope;
  readonly isDamaged: boolean;
}

const STARTS: Readonly<Record<string, Pick<IReadOrWrite, 'direction' | 'isStream'>>> = {
  read: { direction: 'read', isStream: false },
  readStream: { direction: 'read', isStream: true },
  write: { direction: 'write', isStream: false },
  writeStream: { direction: 'write', isStream: true }
};

const PLAIN_STEPS = /^(trigger|queryName|partitionBy|bucketBy|sortBy|clusterBy|foreach(Batch)?)$/;
const ENDINGS = /^(load|save|start|toTable|saveAsTable)$/;
/** The keyword arguments of an ending that are not options. */
const PARAMETERS = /^(format|mode|outputMode|schema|partitionBy|tableName|name)$/;

export function isEnding(method: string): boolean {
  return ENDINGS.test(method);
}

function snapshot({ use, options }: IBuilder, isComplete: boolean): IReadOrWrite {
  return {
    ...use,
    entries: [...options.entries],
    doubtful: new Set(options.doubtful),
    isComplete: isComplete && !options.isOpen
  };
}

/** Follows the builders of one notebook. */
export class Builders {
  constructor(private readonly _uses: IReadOrWrite[]) {}

  /** How many chains have been started and not run. */
  get unfinished(): number {
    return this._unfinished.size;
  }

  /** The builder that a member such as `write` gives, if it is one of those. */
  start(member: string, object: Value, extent: IExpression, scope: Scope): IBuilder | undefined {
    return Object.hasOwn(STARTS, member)
      ? this._create(
          { isStream: false, ...STARTS[member], extent, isFedByCosmos: object?.kind === 'feed' },
          scope
        )
      : undefined;
  }

  /** A builder for a chain whose start is out of sight, as in a function that is given a reader. */
  adopt(call: ICall): IBuilder | undefined {
    if (!/^(format|options?)$/.test(call.method)) {
      return undefined;
    }
    const builder = this._create({ isStream: false, extent: call }, call.scope);
    builder.options.isOpen = true;
    return builder;
  }

  call(builder: IBuilder, call: ICall): Value {
    const { method, args, scope } = call;
    const { options, use } = builder;
    const [first, second] = args;
    options.isOpen ||= call.isDamaged;
    builder.use = {
      ...use,
      extent: use.extent.code === call.code ? { ...use.extent, end: call.end } : call
    };
    if (method === 'option' && first) {
      const value = second ?? {
        ...call.link,
        start: first.end,
        end: first.end,
        text: UNKNOWN_TEXT
      };
      options.add({ ...call.link, name: first, value, form: second ? 'call' : 'alone' }, scope);
      options.isOpen ||= known(first) === undefined || !second;
    } else if (method === 'options') {
      options.merge(call.options, scope);
    } else if (method === 'schema') {
      builder.use = { ...builder.use, schema: call.link };
    } else if (method === 'format' || method === 'mode' || method === 'outputMode') {
      this._set(builder, method, first ?? call.options.entries[0]?.value, scope);
    } else if (method === 'cassandraFormat') {
      const text = { ...UNKNOWN_TEXT, value: CASSANDRA_FORMAT };
      this._set(builder, 'format', { ...call.link, text }, scope);
    } else if (isEnding(method)) {
      return this._end(builder, call);
    } else if (!PLAIN_STEPS.test(method)) {
      // Such as parquet(…), which sets a format of its own.
      this._unfinished.delete(builder);
      return undefined;
    }
    return builder;
  }

  /** Add the chains that never ran. They are half typed, or run somewhere out of sight. */
  finish(): void {
    for (const builder of this._unfinished) {
      // The `format` of a string has no options.
      if (builder.use.direction ?? builder.options.entries.length > 0) {
        this._uses.push(snapshot(builder, false));
      }
    }
    this._unfinished.clear();
  }

  private _create(use: IBuilder['use'], scope: Scope): IBuilder {
    const builder = { kind: 'builder', options: new OptionMap(scope), use } as const;
    this._unfinished.add(builder);
    return builder;
  }

  private _set(builder: IBuilder, part: string, value: IWritten | undefined, scope: Scope): void {
    const isCertain = scope === builder.options.owner;
    builder.use = {
      ...builder.use,
      [part]: value && (isCertain ? value : { ...value, text: UNKNOWN_TEXT })
    };
  }

  private _end(original: IBuilder, call: ICall): Value {
    const { scope, method } = call;
    const builder = { ...original, options: new OptionMap(scope) };
    const isParameter = ({ form, name }: IEntry): boolean =>
      form === 'keyword' && PARAMETERS.test(name.text.value);
    builder.options.merge(original.options, scope);
    // A path is not a map of options, while `**` of something unknown is.
    builder.options.isOpen ||= call.options.isOpen || call.args.length > 1;
    for (const entry of call.options.entries) {
      if (!isParameter(entry)) {
        builder.options.add(entry, scope);
      } else if (entry.name.text.value === 'schema') {
        builder.use = { ...builder.use, schema: entry };
      } else if (/^(format|mode|outputMode)$/.test(entry.name.text.value)) {
        this._set(builder, entry.name.text.value, entry.value, scope);
      }
    }
    call.options.doubtful.forEach(entry => builder.options.doubtful.add(entry));
    builder.use = { ...builder.use, ending: { ...call.link, method }, isOptional: !scope.isTop };
    this._unfinished.delete(original);
    this._uses.push(snapshot(builder, true));
    const { isStream, direction, format } = builder.use;
    return isStream && direction === 'read' && /cosmos/i.test(known(format) ?? '')
      ? { kind: 'feed' }
      : undefined;
  }

  private readonly _unfinished = new Set<IBuilder>();
}
