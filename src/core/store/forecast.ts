import { isJsonObject, type JsonValue } from '../common/json';
import type { LossCount } from '../contract/stores';
import { OptionSet } from '../options/optionset';
import { plainText } from '../schema/extendedjson';
import type { SchemaReport } from '../schema/report';
import type { IStructType } from '../schema/storecolumns';
import { reportLosses } from './losses';
import { forbiddenNamesMessage, readableColumns, spacedNamesMessage } from './readable';
import { FORECAST_OPENING } from './settings';
import { ItemShaper, columnsOf, type Layout } from './shaper';

/** What an analytical store, here or in Azure, would make of a sample. */
export class StoreForecast {
  constructor(private readonly _layout: Layout = 'well-defined') {
    this._shaper = new ItemShaper(_layout);
  }

  add(item: JsonValue): void {
    if (!isJsonObject(item)) {
      return;
    }
    for (const loss of this._shaper.shape(item).losses) {
      const key = `${loss.rule} ${loss.path}`;
      const exampleId = plainText((this._layout === 'bson' ? item._id : item.id) ?? '');
      const counted = this._counts.get(key) ?? { ...loss, count: 0, exampleId };
      counted.count++;
      this._counts.set(key, counted);
    }
  }

  get columns(): IStructType {
    return columnsOf(this._shaper.saved);
  }

  get findings(): SchemaReport['findings'] {
    const { columns } = this;
    const { spaced, forbidden } = readableColumns(columns, new OptionSet({}));
    return [
      ...reportLosses([...this._counts.values()], columns),
      ...spaced.map(path => ({
        rule: 'name-with-space',
        path,
        message: spacedNamesMessage([path])
      })),
      ...forbidden.map(({ name, path }) => ({
        rule: 'forbidden-name',
        path,
        message: forbiddenNamesMessage([name])
      }))
    ].map(({ rule, path, message }) => ({
      rule: `store-${rule}`,
      path,
      message: FORECAST_OPENING + message
    }));
  }

  private readonly _shaper: ItemShaper;
  private readonly _counts = new Map<string, LossCount>();
}
