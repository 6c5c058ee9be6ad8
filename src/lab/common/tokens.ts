import type { INotebookModel } from '@jupyterlab/notebook';
import { Token } from '@lumino/coreutils';
import type { ISignal } from '@lumino/signaling';

import type { ReplyOf, RequestOf, RouteName } from '../../core/contract/routes';
import type { TargetId } from '../../core/targets';
import type { SparkBuild } from '../../core/targets/runtimes';

/** The way to the service, through Jupyter's login. */
export interface IServiceClient {
  /**
   * Call a route. Aborting the signal also stops the service's work on the request.
   *
   * @throws GesturesError with a message for the user.
   */
  request<Name extends RouteName>(
    route: Name,
    request: RequestOf<Name>,
    signal?: AbortSignal
  ): Promise<ReplyOf<Name>>;
}

/** The user's settings as they are now. */
export interface IGesturesSettings {
  readonly defaultTarget: TargetId;
  readonly sparkBuild: SparkBuild;
  readonly startSparkAhead: boolean;
  readonly previewLimit: number;
  readonly previewMaxRequestCharge: number;

  /** The runtime of a notebook that names none. */
  runtimeFor(target: TargetId): string;
}

/** Where each notebook's cells will run. */
export interface INotebookTargets {
  /** Emitted with a notebook whose target may have changed, by its metadata or by the settings. */
  readonly changed: ISignal<INotebookTargets, INotebookModel>;

  /** The target in the notebook's metadata, or else the default one. */
  get(notebook: INotebookModel | null | undefined): TargetId;

  /** The notebook's runtime on a target, by default its own: from its metadata, or the settings. */
  runtime(notebook: INotebookModel | null | undefined, target?: TargetId): string;

  /** Save the target in the notebook's metadata, with the runtime that it has there by default. */
  set(notebook: INotebookModel, target: TargetId, runtime?: string): void;
}

/** What the plugins of Cosmos Gestures share. */
export interface ICosmosGestures {
  readonly client: IServiceClient;
  readonly settings: IGesturesSettings;
  readonly targets: INotebookTargets;
}

export const ICosmosGestures = new Token<ICosmosGestures>(
  'jupyterlab-cosmos-gestures:ICosmosGestures',
  "The client of the Cosmos Gestures service, the user's settings and each notebook's target."
);
