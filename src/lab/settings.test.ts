import { expect, it } from 'vitest';

import schema from '../../schema/plugin.json';
import { SPARK_BUILDS, TARGETS } from '../core/targets';
import { GesturesSettings } from './settings';

it('offers every target and Spark build in the settings', () => {
  const { defaultTarget, sparkBuild } = schema.properties;
  expect(defaultTarget.oneOf).toEqual(
    Object.values(TARGETS).map(({ id, label }) => ({ const: id, title: label }))
  );
  expect(sparkBuild.oneOf.map(choice => choice.const)).toEqual(SPARK_BUILDS);
});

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
