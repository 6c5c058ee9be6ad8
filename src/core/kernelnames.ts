// Apart from kernel.ts, so that JupyterLab can start without loading zod.

export const KERNEL_NAMES = { python: 'cosmos-gestures', scala: 'cosmos-gestures-scala' } as const;

/** The output that stands for a started stream. Its data is a `streamStatus`. */
export const STREAM_MIME_TYPE = 'application/vnd.cosmos-gestures.stream+json';
