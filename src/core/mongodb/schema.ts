// What a sample of documents holds, in BSON's types.
import { childPath } from '../common/itemrules';
import { isJsonObject, propertyOf, type JsonValue } from '../common/json';
import { listOf, quoted } from '../common/text';
import { bsonTypeOf, plainText, type BsonType } from '../schema/extendedjson';
import type { SchemaReport } from '../schema/report';
import { field, struct, type IStruct, type SparkType } from '../schema/sparktypes';

const NUMBERS: readonly BsonType[] = ['int32', 'int64', 'double', 'decimal128'];
const DECIMAL_DIGITS = 38;

/** The connector would wrap a later int64 round in an INT, with no error. So there is no INT. */
const SPARK_TYPES: Partial<Record<BsonType, string>> = {
  boolean: 'boolean',
  date: 'timestamp',
  timestamp: 'timestamp',
  binary: 'binary',
  uuid: 'binary'
};

/** What the sampled documents hold at one path. */
export class DocumentShape {
  /** Each type met, with the `_id` of a document that has it. */
  readonly examples = new Map<BsonType, string>();
  readonly fields = new Map<string, DocumentShape>();
  elements?: DocumentShape;
  /** How many documents have this path. */
  count = 0;

  add(document: JsonValue): void {
    this._observe(document, this.count, plainText(propertyOf(document, '_id') ?? ''));
  }

  /** The types other than null. */
  get types(): BsonType[] {
    return [...this.examples.keys()].filter(type => type !== 'null');
  }

  /** For the MongoDB connector. Whatever has no one type is a string, which holds any value. */
  get sparkType(): SparkType {
    const [first, second] = this.types;
    if (first && this.types.every(type => NUMBERS.includes(type))) {
      return this._numberType;
    }
    if (first === 'array' && !second) {
      return {
        type: 'array',
        elementType: this.elements?.sparkType ?? 'string',
        containsNull: true
      };
    }
    if (first === 'object' && !second && this.fields.size > 0) {
      return this.columns;
    }
    const [only = 'string', other] = new Set(this.types.map(type => SPARK_TYPES[type]));
    return other === undefined && this.types.every(type => type in SPARK_TYPES) ? only : 'string';
  }

  /** Spark ignores letter case, so only the first spelling of a name gets a column. */
  get columns(): IStruct {
    return struct(
      this.spellings.map(([name = '']) => field(name, this.fields.get(name)?.sparkType ?? 'string'))
    );
  }

  /** The fields' names, with those that differ only in letter case together. */
  get spellings(): string[][] {
    const groups = new Map<string, string[]>();
    for (const name of this.fields.keys()) {
      groups.set(name.toLowerCase(), [...(groups.get(name.toLowerCase()) ?? []), name]);
    }
    return [...groups.values()];
  }

  private get _numberType(): string {
    const has = (type: BsonType): boolean => this.examples.has(type);
    if (has('decimal128')) {
      const fits = !has('double') && this._wholeDigits + this._scale <= DECIMAL_DIGITS;
      return fits ? `decimal(${DECIMAL_DIGITS},${this._scale})` : 'string';
    }
    return !has('double') ? 'long' : this._outgrowsDouble ? 'string' : 'double';
  }

  private _observe(value: JsonValue, place: number, id: string): void {
    this.count += this._lastPlace === place ? 0 : 1;
    this._lastPlace = place;
    const type = bsonTypeOf(value);
    this.examples.set(type, this.examples.get(type) ?? id);
    if (Array.isArray(value)) {
      value.forEach(element =>
        (this.elements ??= new DocumentShape())._observe(element, place, id)
      );
    } else if (type === 'object' && isJsonObject(value)) {
      for (const [name, member] of Object.entries(value)) {
        const shape = this.fields.get(name) ?? new DocumentShape();
        this.fields.set(name, shape);
        shape._observe(member, place, id);
      }
    } else if (NUMBERS.includes(type) && type !== 'double') {
      const [, whole, fraction = '', exponent = 0] =
        /^-?(\d+)(?:\.(\d+))?(?:E([+-]?\d+))?$/.exec(plainText(value)) ?? [];
      // NaN and the infinities fit no decimal.
      const digits = (whole?.length ?? Infinity) + Number(exponent);
      this._wholeDigits = Math.max(this._wholeDigits, digits);
      this._scale = Math.max(this._scale, fraction.length - Number(exponent));
      this._outgrowsDouble ||= typeof value === 'bigint';
    }
  }

  private _lastPlace = -1;
  private _wholeDigits = 0;
  private _scale = 0;
  private _outgrowsDouble = false;
}

/** Each path of a sample with its types, and what will surprise someone who loads it. */
export function reportDocuments(sample: DocumentShape): SchemaReport {
  const report: SchemaReport = { sampled: sample.count, fields: [], findings: [] };
  const visitChildren = (shape: DocumentShape, parent: string): void => {
    for (const names of shape.spellings.filter(group => group.length > 1)) {
      const paths = names.map(name => childPath(parent, name));
      const message = `${listOf(paths, 'and')} differ only in letter case, which Spark ignores. A generated load has only the first.`;
      report.findings.push({ rule: 'case-collision', path: paths[0] ?? '', message });
    }
    shape.fields.forEach((child, name) => visit(child, childPath(parent, name)));
    if (shape.elements) {
      visit(shape.elements, `${parent}[]`);
    }
  };
  const visit = (shape: DocumentShape, path: string): void => {
    const { examples, types, count } = shape;
    report.fields.push({ path, types: [...examples.keys()], count });
    if (types.length > 1 && shape.sparkType === 'string') {
      const seen = types.map(type => `${type} (_id ${quoted(examples.get(type) ?? '')})`);
      const message = `${path} has the types ${listOf(seen, 'and')}. A generated load reads it as a string.`;
      report.findings.push({ rule: 'type-conflict', path, message });
    }
    visitChildren(shape, path);
  };
  visitChildren(sample, '');
  return report;
}
