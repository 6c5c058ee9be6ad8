import { version as VERSION } from '../../package.json';

export { VERSION };

/** Whether a version came before another. A pre-release comes before its release. */
export function isOlder(version: string, than = VERSION): boolean {
  const sortable = (text: string) => (text.includes('-') ? text : `${text}-zz`);
  return sortable(version).localeCompare(sortable(than), 'en', { numeric: true }) < 0;
}
