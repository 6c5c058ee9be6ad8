import { deviceCodeOf, messageOf, type IDeviceCode } from '../../core/common/errors';

/** Something that is asked of the service. */
export type Loadable<T> =
  | { readonly status: 'loading' }
  | { readonly status: 'failed'; readonly message: string; readonly deviceCode?: IDeviceCode }
  | { readonly status: 'ready'; readonly value: T };

export function valueOf<T>(loadable: Loadable<T> | undefined): T | undefined {
  return loadable?.status === 'ready' ? loadable.value : undefined;
}

/** The outcome of a request. This never rejects. */
export function settle<T>(request: Promise<T>): Promise<Loadable<T>> {
  return request.then(
    value => ({ status: 'ready', value }),
    (error: unknown) => ({
      status: 'failed',
      message: messageOf(error),
      deviceCode: deviceCodeOf(error)
    })
  );
}
