import type { HostSyntax } from '../code/syntax';
import { REDACTION_PATTERN } from '../common/secrets';
import { connectorSetup, localConnect } from '../gestures/connectorsetup';
import type { ISetupCell } from '../gestures/generator';
import type { ISetupRequest } from '../gestures/request';
import { secretOn } from '../gestures/secretstores';
import { TARGETS } from '../targets';
import { URI } from './catalogue';
import { mongoConnector } from './connector';

export function mongoSetup(request: ISetupRequest): ISetupCell {
  return connectorSetup(request, {
    conf: { 'spark.redaction.regex': REDACTION_PATTERN },
    configuration: syntax => [[], signIn(request, syntax).comments]
  });
}

/** The call by which a reader or a writer gets the connection string, and what stands above it. */
export function signIn(
  request: ISetupRequest,
  syntax: HostSyntax
): { imports: string[]; comments: string[]; call: string } {
  if (TARGETS[request.target].isLocal) {
    const { imports, code } = localConnect(request.link.name, syntax);
    return {
      imports,
      comments: [],
      call: `options(${syntax.language === 'python' ? '**' : ''}${code})`
    };
  }
  const { code, advice, imports } = secretOn(request, syntax.language, mongoConnector.secret);
  return {
    imports: imports ? [imports] : [],
    comments: [syntax.comment(advice)],
    call: syntax.setting('option', TARGETS[request.target].isSpark2 ? 'uri' : URI, { code })
  };
}
