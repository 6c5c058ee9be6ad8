// Opens a file of items as one API and one container need it read.
import { ROW_FORMS, isTextColumn } from '../cassandra/importcheck';
import { keyColumns } from '../common/itemrules';
import type { Api } from '../contract/apinames';
import type { ContainerInfo } from '../contract/routes';
import { openItems } from '../files/openitems';
import type { IFileSettings, IItemSource, IReadOptions, IValueForms } from '../files/reading';
import type { ISourceFile } from '../files/text';
import { DOCUMENT_FORMS } from '../mongodb/importcheck';
import { ITEM_FORMS } from '../nosql/importcheck';
import { idPath, withIds, type IIdChoice } from './ids';

const FORMS: Record<Api, IValueForms> = {
  nosql: ITEM_FORMS,
  mongodb: DOCUMENT_FORMS,
  cassandra: ROW_FORMS
};

export interface ISourceRequest extends IFileSettings, IIdChoice {
  readonly file: ISourceFile;
  readonly api: Api;
  /** The container, if it exists. */
  readonly existing?: Pick<ContainerInfo, 'partitionKey' | 'columns'>;
  readonly maxRows?: number;
}

export type SourceHost = Pick<IReadOptions, 'nameOfSetting' | 'onNote'>;

export async function openSource(request: ISourceRequest, host: SourceHost): Promise<IItemSource> {
  const { file, api, existing, ...settings } = request;
  const table = existing?.columns;
  const ids = ['id', '_id', ...idPath(request).slice(0, 1)];
  // The file is read more than once, and each note is told once.
  const told = new Set<string>();
  const source = await openItems(file, {
    ...settings,
    forms: FORMS[api],
    idNames: table ? [...ids, ...keyColumns(existing.partitionKey)] : ids,
    isText: name => ids.includes(name) || (table !== undefined && isTextColumn(table, name)),
    nameOfSetting: host.nameOfSetting,
    onNote: text => {
      if (!told.has(text)) {
        told.add(text);
        host.onNote(text);
      }
    }
  });
  return { format: source.format, read: () => withIds(source.read(), request) };
}
