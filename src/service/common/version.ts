import coerce from 'semver/functions/coerce';
import lt from 'semver/functions/lt';

import { version as VERSION } from '../../../package.json';

export { VERSION };

/** Whether a version came before another. One that cannot be read came before them all. */
export function isOlder(version: string, than = VERSION): boolean {
  const read = (text: string) => coerce(text, { includePrerelease: true }) ?? '0.0.0';
  return lt(read(version), read(than));
}
