import type { ISettingRegistry } from '@jupyterlab/settingregistry';
import { Signal, type ISignal } from '@lumino/signaling';

import {
  DEFAULT_SPARK_BUILD,
  DEFAULT_TARGET,
  SPARK_BUILDS,
  isTargetId,
  type SparkBuild,
  type TargetId
} from '../../core/targets';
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

  get previewLimit(): number {
    return this._number('previewLimit') ?? 100;
  }

  get previewMaxRequestCharge(): number {
    return this._number('previewMaxRequestCharge') ?? 1000;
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
