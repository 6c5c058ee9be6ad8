// Whether a gesture applies. It needs no generator, so a menu can ask without loading one.
import { APIS, menuEntry } from '../apis';
import type { StoreStatus } from '../contract/stores';
import { hostLanguageOf, notebookLanguageOf } from '../gestures/layout';
import type { IGestureRequest } from '../gestures/request';
import { LANGUAGE_LABELS, TARGETS, runtimeOf, type TargetId } from '../targets';

/** The store that a target's cells can read: ours on this machine, and Azure's on Synapse. */
export function storeOn(
  target: TargetId,
  container: { readonly hasAzureStore?: boolean },
  local: Pick<StoreStatus, 'readOptions'> | undefined
): IGestureRequest['store'] {
  if (TARGETS[target].isLocal) {
    return local && { readOptions: local.readOptions };
  }
  return container.hasAzureStore && TARGETS[target].dialect !== 'connector' ? {} : undefined;
}

/** Why a gesture cannot apply, in a few words for a menu, or nothing if it can. */
export function whyUnavailable(
  request: Pick<
    IGestureRequest,
    'gesture' | 'language' | 'target' | 'link' | 'notebookLanguage' | 'store'
  >
): string | undefined {
  const { gesture, language, target, link } = request;
  const entry = menuEntry(link.api, gesture);
  if (!entry) {
    return `the ${APIS[link.api].label} API has no such gesture`;
  }
  if (!entry.languages.includes(language)) {
    return gesture.endsWith('stream') || entry.needsDelta
      ? 'Spark SQL has no streams'
      : 'Spark SQL has no form of it';
  }
  if (entry.needsCatalog && language === 'sql' && TARGETS[target].isSpark2) {
    return 'on Spark 2, SQL has no form of it';
  }
  if (entry.needsDelta && !runtimeOf({ target }).libraries.delta) {
    return "this target's Spark is too old for it";
  }
  if (entry.needsCosmos && link.isPlainServer) {
    return 'this server is not Cosmos DB';
  }
  if (request.store && TARGETS[target].dialect === 'connector') {
    return 'this target cannot read an analytical store';
  }
  if (entry.writes && link.readOnly) {
    return 'the linked service is read-only';
  }
  if (!TARGETS[target].magics && hostLanguageOf(request) !== notebookLanguageOf(request)) {
    return `this target needs a ${LANGUAGE_LABELS[language]} notebook for that`;
  }
  return undefined;
}
