import { expect, it } from 'vitest';

import schema from '../../../schema/plugin.json';
import { GesturesSettings } from './settings';

it("has the schema's defaults where there is no registry", () => {
  const settings = new GesturesSettings();
  for (const name of [
    'defaultTarget',
    'sparkBuild',
    'previewLimit',
    'previewMaxRequestCharge'
  ] as const) {
    expect(settings[name]).toBe(schema.properties[name].default);
  }
});
