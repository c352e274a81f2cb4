import type { ComponentChildren, VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useTask } from '../hooks.ts';
import { TaskError } from './controls.tsx';
import { chosenFolder, droppedFiles, hasFolder, pickFiles } from './dropped.ts';

interface Props {
  title: string;
  hint: string;
  /** Takes several files, and folders. */
  multiple?: boolean;
  onFiles(files: File[]): void;
  /** More buttons. */
  children?: ComponentChildren;
}

/** Empties the input, so that choosing the same file again is a change. */
function takeFiles(input: HTMLInputElement): File[] {
  const files = [...(input.files ?? [])];
  input.value = '';
  return files;
}

export function DropZone({ title, hint, multiple, onFiles, children }: Props): VNode {
  const [isOver, setIsOver] = useState(false);
  const reading = useTask();
  const fileInput = useRef<HTMLInputElement>(null);
  const give = (files: File[]): void => {
    if (files.length > 0) onFiles(files);
  };
  const drop = ({ dataTransfer }: DragEvent): void => {
    setIsOver(false);
    if (!dataTransfer) return;
    reading.start(async () => {
      if (!multiple && (dataTransfer.files.length > 1 || hasFolder(dataTransfer)))
        throw new Error('Drop one file, or pack several as a ZIP.');
      give(await droppedFiles(dataTransfer));
    });
  };
  return (
    <section
      class={isOver ? 'drop over' : 'drop'}
      aria-label={title}
      onDragOver={() => setIsOver(true)}
      onDragLeave={() => setIsOver(false)}
      onDrop={drop}
    >
      <h2>{reading.share === null ? title : 'Listing the files…'}</h2>
      <p class="muted">{hint}</p>
      <input
        ref={fileInput}
        type="file"
        hidden
        multiple={multiple}
        onChange={(event) => give(takeFiles(event.currentTarget))}
      />
      <div class="actions">
        <button type="button" class="primary" onClick={() => fileInput.current?.click()}>
          {multiple ? 'Choose files' : 'Choose a file'}
        </button>
        {multiple && (
          <button
            type="button"
            onClick={() => pickFiles({ webkitdirectory: true }, (files) => give([chosenFolder(files)]))}
          >
            Choose a folder
          </button>
        )}
        {children}
      </div>
      <TaskError error={reading.error} />
    </section>
  );
}
