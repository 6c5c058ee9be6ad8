import * as React from 'react';

import type { ISourceFile } from '../../core/files/text';
import { Field } from '../components/field';

const PIECE_BYTES = 2 ** 18;

/** A file that the user picked. It is read in pieces, so it can be larger than memory. */
export function sourceOf(file: File, signal?: AbortSignal): ISourceFile {
  return {
    name: file.webkitRelativePath || file.name,
    size: file.size,
    async *read(from = 0, end = file.size) {
      for (let start = from; start < end; start += PIECE_BYTES) {
        signal?.throwIfAborted();
        const piece = file.slice(start, Math.min(start + PIECE_BYTES, end));
        yield new Uint8Array(await piece.arrayBuffer());
      }
    }
  };
}

interface IFileFieldProps {
  readonly label: string;
  readonly help?: string;
  readonly problem?: string;
  readonly picks: 'file' | 'files' | 'folder';
  readonly onChange: (files: File[]) => void;
}

export function FileField({ picks, onChange, ...field }: IFileFieldProps): React.JSX.Element {
  return (
    <Field {...field}>
      {control => (
        <input
          {...control}
          className="jp-CosmosFileInput"
          type="file"
          multiple={picks !== 'file'}
          ref={input => input?.toggleAttribute('webkitdirectory', picks === 'folder')}
          onChange={event => onChange([...(event.target.files ?? [])])}
        />
      )}
    </Field>
  );
}

export function Progress(props: { label: string; done: number; total: number }): React.JSX.Element {
  return (
    <label className="jp-CosmosImportProgress">
      {props.label}
      <progress value={props.done} max={props.total} />
    </label>
  );
}
