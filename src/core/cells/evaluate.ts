// Statically evaluates a cell to find the connector options that it sets. Whatever it cannot follow
// becomes unknown.
import { isEnding, type Builders, type ICall } from './builders';
import { decodeLiteral } from './literals';
import {
  entryOf,
  known,
  type ICode,
  type IEntry,
  type IExpression,
  type IReading,
  type IWritten
} from './model';
import { OptionMap, Scope, markUnknown, type ITextValue, type Value } from './scope';
import { readSessionCall } from './session';
import { joinedString, stringMethod, stringOperation, textOf } from './strings';
import type { IMember, IPair, Node } from './syntax';
import { sliceText, type ISpan, type IText } from './text';

type NodeOf<Kind> = Node & { kind: Kind };

const HARMLESS_FUNCTIONS = /^(print|println|pprint|display|len|str)$/;
const MAP_COPIES = /^(copy|clone|toMap|asJava|dict|deepcopy|OrderedDict)$/;
const MAP_QUERIES = /^(get|getOrElse|keys|values|items|contains|foreach|size)$/;

export class Evaluator {
  constructor(
    private readonly _code: ICode,
    private readonly _reading: IReading,
    private readonly _builders: Builders,
    private _scope: Scope
  ) {}

  run(statements: readonly Node[]): void {
    statements.forEach(statement => this._value(statement));
  }

  private _value(node: Node): Value {
    switch (node.kind) {
      case 'text':
        return this._literal(node, decodeLiteral(this._code, node.body, node.style), true);
      case 'scalar':
        return this._literal(node, sliceText(this._code, node.start, node.end), false);
      case 'join':
        return joinedString(
          this._code,
          node.parts,
          node.parts.map(part => this._value(part))
        );
      case 'name':
        return this._scope.get(node.name);
      case 'member':
        return this._member(node);
      case 'index':
        return this._index(node);
      case 'call':
        return this._call(node);
      case 'map':
        return this._map(node.items, 'item');
      case 'pair':
        return this._map([node], 'alone');
      case 'binary':
        return this._binary(node);
      case 'assign':
        this._assign(node);
        return undefined;
      case 'forget':
        node.names.forEach(name => this._bind(name, undefined, node.isOuter));
        return undefined;
      case 'spread':
        markUnknown(this._value(node.value));
        return undefined;
      default:
        this._block(node);
        return undefined;
    }
  }

  private _block({ kind, body }: NodeOf<'branch' | 'function' | 'damaged' | 'other'>): void {
    const [scope, wasDamaged] = [this._scope, this._isDamaged];
    const isScope = kind === 'branch' || kind === 'function';
    this._scope = isScope ? new Scope(scope, kind === 'function') : scope;
    this._isDamaged = kind === 'damaged' || (wasDamaged && !isScope);
    for (const node of body) {
      const value = this._value(node);
      // A builder that is called as a statement stays where it is.
      if (value?.kind === 'map' || node.kind === 'name') {
        markUnknown(value);
      }
    }
    if (kind === 'branch') {
      this._scope.leave();
    }
    [this._scope, this._isDamaged] = [scope, wasDamaged];
  }

  private _at({ start, end }: ISpan): IExpression {
    return { code: this._code, start, end };
  }

  private _literal(span: ISpan, text: IText, isQuoted: boolean): ITextValue {
    return { kind: 'text', text, literal: { ...this._at(span), isQuoted } };
  }

  private _written(node: Node, value: Value): IWritten {
    const literal = value?.kind === 'text' ? value.literal : undefined;
    return { ...this._at(node), text: textOf(value), literal };
  }

  private _member(node: IMember): Value {
    const { object, name } = node;
    if ('name' in object && object.name === 'SaveMode') {
      return this._literal(node, sliceText(this._code, node.end - name.length, node.end), true);
    }
    const value = this._value(object);
    // Scala calls methods without parentheses too.
    if (this._code.language === 'scala' && value && (value.kind !== 'builder' || isEnding(name))) {
      return this._method(value, node, node, []);
    }
    return (
      this._builders.start(name, value, this._at(node), this._scope) ??
      (value?.kind === 'feed' ? value : undefined)
    );
  }

  private _index({ object, key }: NodeOf<'index'>): Value {
    const [map, name] = [this._value(object), textOf(this._value(key)).value];
    if (map?.kind !== 'map' || map.isOpen) {
      return undefined;
    }
    const entry = entryOf(map.entries, name);
    return entry && !map.doubtful.has(entry) ? { kind: 'text', ...entry.value } : undefined;
  }

  private _entry(
    { key, value, isKeyword, ...span }: Omit<IPair, 'kind'>,
    form: IEntry['form']
  ): IEntry {
    const name = isKeyword
      ? this._literal(key, sliceText(this._code, key.start, key.end), false)
      : this._value(key);
    const given = this._value(value);
    markUnknown(given);
    return {
      ...this._at(span),
      name: this._written(key, name),
      value: this._written(value, given),
      form: isKeyword ? 'keyword' : form
    };
  }

  private _put(map: OptionMap, entry: IEntry): void {
    map.add(entry, this._scope);
    map.isOpen ||= known(entry.name) === undefined;
    this._remember(map);
  }

  private _remove(map: OptionMap, name: IWritten): void {
    map.remove(name.text.value);
    if (known(name) === undefined) {
      map.merge(undefined, this._scope);
    }
    // Code that may not run may leave the entry where it was.
    map.isOpen ||= this._scope !== map.owner;
  }

  private _remember({ entries }: OptionMap): void {
    const isNew = this._reading.maps.at(-1) !== entries;
    if (
      isNew &&
      /^spark\.(cosmos|synapse|cassandra|mongodb)\./i.test(entries.at(-1)?.name.text.value ?? '')
    ) {
      this._reading.maps.push(entries);
    }
  }

  private _map(items: readonly Node[], form: IEntry['form']): OptionMap {
    const map = new OptionMap(this._scope);
    map.isOpen = this._isDamaged;
    for (const item of items) {
      if (item.kind === 'pair') {
        this._put(map, this._entry(item, form));
      } else {
        map.merge(this._value(item.kind === 'spread' ? item.value : item), this._scope);
      }
    }
    return map;
  }

  private _union(...values: Value[]): OptionMap {
    const map = new OptionMap(this._scope);
    values.forEach(value => map.merge(value, this._scope));
    return map;
  }

  private _binary(node: NodeOf<'binary'>): Value {
    const [left, right] = [this._value(node.left), this._value(node.right)];
    if (left?.kind === 'map' || right?.kind === 'map') {
      return ['|', '+', '++'].includes(node.operator) ? this._union(left, right) : undefined;
    }
    return stringOperation(this._code, node, left, right);
  }

  private _assign(node: NodeOf<'assign'>): void {
    const { target } = node;
    if (target.kind === 'index') {
      const map = this._value(target.object);
      const entry = this._entry({ ...node, key: target.key }, 'statement');
      if (map?.kind === 'map') {
        this._put(map, entry);
      } else {
        this._put(new OptionMap(this._scope), entry);
      }
      return;
    }
    const held = target.kind === 'name' ? this._scope.get(target.name) : undefined;
    const update =
      node.value.kind === 'binary' && node.value.left === target ? node.value : undefined;
    if (held?.kind === 'map' && update?.operator === '-') {
      // Scala's `options -= name`.
      this._remove(held, this._written(update.right, this._value(update.right)));
      return;
    }
    const value = this._value(node.value);
    if (target.kind === 'name') {
      // A broken statement may have lost part of its text.
      this._bind(
        target.name,
        this._isDamaged && value?.kind === 'text' ? undefined : value,
        node.isOuter
      );
    } else {
      markUnknown(value);
    }
  }

  private _bind(name: string, value: Value, isOuter = false): void {
    if (isOuter && this._scope.get(name) !== value) {
      this._scope.forgetEverywhere(name);
    }
    this._scope.set(name, value);
  }

  private _call(node: NodeOf<'call'>): Value {
    const { callee, args } = node;
    if (callee.kind === 'member') {
      return this._method(this._value(callee.object), callee, node, args);
    }
    const name = callee.kind === 'name' ? callee.name : '';
    const [key] = args;
    if (key && this._scope.get(name)?.kind === 'map') {
      return this._index({ ...node, kind: 'index', object: callee, key });
    }
    this._value(callee);
    return this._function(name, args);
  }

  private _function(name: string, args: readonly Node[]): Value {
    if (MAP_COPIES.test(name)) {
      return this._map(args, 'alone');
    }
    const values = args.map(arg =>
      this._value(arg.kind === 'pair' && arg.isKeyword ? arg.value : arg)
    );
    if (!HARMLESS_FUNCTIONS.test(name)) {
      values.forEach(markUnknown);
    }
    return name === 'dedent' ? values[0] : undefined;
  }

  private _method(receiver: Value, member: IMember, span: ISpan, args: readonly Node[]): Value {
    const { name } = member;
    if (receiver?.kind === 'map') {
      return this._mapMethod(receiver, name, span, args);
    }
    if (receiver?.kind === 'text') {
      this._function(name, args);
      return stringMethod(receiver.text, name, this._code.language);
    }
    const started =
      args.length === 0 && this._builders.start(name, receiver, this._at(span), this._scope);
    if (started) {
      return started;
    }
    if (receiver?.kind !== 'builder' && !/^(format|options?|sql|set|setConf|config)$/.test(name)) {
      // With no argument, `copy` copies the receiver, which is not known.
      return args.length > 0 ? (this._function(name, args) ?? receiver) : receiver;
    }
    const call = this._describeCall(member, span, args);
    const builder = receiver?.kind === 'builder' ? receiver : this._builders.adopt(call);
    if (builder) {
      return this._builders.call(builder, call);
    }
    readSessionCall(call, member, this._reading);
    return undefined;
  }

  private _describeCall(member: IMember, span: ISpan, nodes: readonly Node[]): ICall {
    // Only `options` takes a map as a plain argument.
    const isOption = (node: Node): boolean =>
      member.name === 'options' || node.kind === 'spread' || node.kind === 'pair';
    return {
      ...this._at(span),
      method: member.name,
      link: this._at({ start: member.dot, end: span.end }),
      args: nodes
        .filter(node => !isOption(node))
        .map(node => this._written(node, this._value(node))),
      options: this._map(nodes.filter(isOption), 'alone'),
      scope: this._scope,
      isDamaged: this._isDamaged
    };
  }

  private _mapMethod(map: OptionMap, name: string, span: ISpan, args: readonly Node[]): Value {
    const [key, value] = args;
    if (key && value && (name === 'put' || name === 'updated' || name === 'update')) {
      const changed = name === 'updated' ? this._union(map) : map;
      this._put(changed, this._entry({ ...span, key, value }, 'alone'));
      return name === 'updated' ? changed : undefined;
    }
    if (MAP_COPIES.test(name)) {
      return this._union(map);
    }
    if (key && (name === 'pop' || name === 'remove')) {
      this._remove(map, this._written(key, this._value(key)));
      return undefined;
    }
    if (name === 'clear') {
      [...map.entries].forEach(entry => this._remove(map, entry.name));
      return undefined;
    }
    const given = this._map(args, 'alone');
    if (!MAP_QUERIES.test(name)) {
      map.merge(name === 'update' ? given : undefined, this._scope);
    }
    return undefined;
  }

  private _isDamaged = false;
}
