import type { ICall } from './builders';
import { known, type IEntry, type IReading } from './model';
import { readSql } from './sql';
import type { IMember } from './syntax';

/** Read a call on the session or its builder: `sql`, or one that makes a setting. */
export function readSessionCall(call: ICall, { object }: IMember, reading: IReading): void {
  const [name, value] = call.args;
  if (call.method === 'sql') {
    if (name) {
      readSql({ ...name.text, language: 'sql' }, reading);
    }
    return;
  }
  const isLate = call.method === 'setConf' || (object.kind === 'member' && object.name === 'conf');
  if (name && value && name.text.value.startsWith('spark.')) {
    const entry: IEntry = {
      ...(isLate ? call : call.link),
      name,
      value,
      form: isLate ? 'statement' : 'call'
    };
    reading.settings.push({ entry, isLate });
  } else if (known(name) === undefined && (isLate || call.method === 'config')) {
    reading.hasUnseenSettings = true;
  }
}
