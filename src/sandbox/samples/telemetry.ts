import type { IJsonObject } from '../common/json';
import { round, type Random } from '../common/random';
import { label } from './labels';

export const DEVICE_COUNT = 12;

const ZONES = [
  { zone: 'loading-bay', temperature: 12, humidity: 68 },
  { zone: 'warehouse', temperature: 17, humidity: 50 },
  { zone: 'office', temperature: 21, humidity: 42 }
] as const;

/** What one of the warehouse's sensors reports at a time. */
export function makeReading(random: Random, id: string, device: number, time: string): IJsonObject {
  const { zone, temperature, humidity } = ZONES[device % ZONES.length] ?? ZONES[0];
  const daylight = Math.sin(((new Date(time).getUTCHours() - 8) / 12) * Math.PI);
  return {
    id,
    deviceId: label('sensor', device + 1, 2),
    zone,
    time,
    temperature: round(temperature + 2 * daylight + random.decimal(-0.6, 0.6, 2), 1),
    humidity: humidity + random.integer(-4, 4),
    battery: 97 - 5 * device,
    status: random.chance(0.04) ? 'warning' : 'ok'
  };
}
