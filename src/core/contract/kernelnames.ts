// The names of our kernels and outputs. They are not in kernel.ts, so JupyterLab starts without zod.

export const KERNEL_NAMES = { python: 'cosmos-gestures', scala: 'cosmos-gestures-scala' } as const;

/** The output that stands for a started stream. Its data is a `streamStatus`. */
export const STREAM_MIME_TYPE = 'application/vnd.cosmos-gestures.stream+json';

/** The output of `display` and of SQL cells. Its data is a `tableOutput`. */
export const TABLE_MIME_TYPE = 'application/vnd.cosmos-gestures.table+json';
