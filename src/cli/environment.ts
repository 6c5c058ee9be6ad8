// Python starts this program, and knows both of these better than Node could.
import { GesturesError } from '../core/errors';

function required(name: string): string {
  const value = process.env[name];
  if (!value) {
    throw new GesturesError('internal', `${name} is not set. Run this as \`cosmos-gestures\`.`);
  }
  return value;
}

export const homeFolder = (): string => required('COSMOS_GESTURES_HOME');
export const pythonPath = (): string => required('COSMOS_GESTURES_PYTHON');
