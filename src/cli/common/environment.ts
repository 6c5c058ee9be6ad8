// The home folder and the interpreter, which Python passes when it starts this program.
import { GesturesError } from '../../core/common/errors';

function required(name: string): string {
  const value = process.env[name];
  if (!value) {
    throw new GesturesError('internal', `${name} is not set. Run this as \`cosmos-gestures\`.`);
  }
  return value;
}

export const homeFolder = (): string => required('COSMOS_GESTURES_HOME');
export const pythonPath = (): string => required('COSMOS_GESTURES_PYTHON');
