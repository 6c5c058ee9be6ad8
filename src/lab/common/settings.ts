import type { ISettingRegistry } from '@jupyterlab/settingregistry';
import { Signal, type ISignal } from '@lumino/signaling';

import { isJsonObject, type JsonValue } from '../../core/common/json';
import {
  DEFAULT_TARGET,
  TARGETS,
  findRuntime,
  isTargetId,
  runtimeOf,
  runtimeWithBuild,
  type TargetId
} from '../../core/targets';
import { DEFAULT_SPARK_BUILD, SPARK_BUILDS, type SparkBuild } from '../../core/targets/runtimes';
import type { IGesturesSettings } from './tokens';

/** The settings of `schema/plugin.json`, with their defaults for an application that has none. */
export class GesturesSettings implements IGesturesSettings {
  get changed(): ISignal<this, void> {
    return this._changed;
  }

  get defaultTarget(): TargetId {
    const value = this._values.defaultTarget;
    return isTargetId(value) ? value : DEFAULT_TARGET;
  }

  get sparkBuild(): SparkBuild {
    return SPARK_BUILDS.find(build => build === this._values.sparkBuild) ?? DEFAULT_SPARK_BUILD;
  }

  get startSparkAhead(): boolean {
    return this._values.startSparkAhead !== false;
  }

  get previewLimit(): number {
    return this._number('previewLimit') ?? 100;
  }

  get previewMaxRequestCharge(): number {
    return this._number('previewMaxRequestCharge') ?? 1000;
  }

  runtimeFor(target: TargetId): string {
    const runtimes = (this._values.runtimes ?? null) as JsonValue;
    const chosen = TARGETS[target].hasOwnSpark
      ? runtimeWithBuild(target, this.sparkBuild)
      : findRuntime(target, isJsonObject(runtimes) && runtimes[target]);
    return (chosen ?? runtimeOf({ target })).id;
  }

  update(values: ISettingRegistry.ISettings['composite']): void {
    this._values = values;
    this._changed.emit();
  }

  private _number(name: string): number | undefined {
    const value = this._values[name];
    return typeof value === 'number' ? value : undefined;
  }

  private _values: ISettingRegistry.ISettings['composite'] = {};
  private readonly _changed = new Signal<this, void>(this);
}
