import type { ComponentChildren, VNode } from 'preact';
import type { Section } from '../../../libs/model/document/frame.ts';
import { documentUrl, request, saveBlob } from '../api.ts';
import { useTask } from '../hooks.ts';
import { TaskError } from '../shell/controls.tsx';
import type { DocumentProps } from './props.ts';

type Props = DocumentProps & { section?: Section; children: ComponentChildren };

/** Not a plain link: a PDF is made on demand, and may be refused with a reason that the user should see. */
export function PdfButton({ resultPath, record: { id }, section, children }: Props): VNode {
  const task = useTask();
  const make = async (): Promise<void> => {
    const response = await request(`${documentUrl(resultPath, id)}/pdf${section ? `?section=${section}` : ''}`);
    saveBlob(await response.blob(), `${id}${section ? `-${section}` : ''}.pdf`);
  };
  return (
    <>
      <button type="button" aria-busy={task.share !== null} onClick={() => task.share === null && task.start(make)}>
        {children}
      </button>
      <TaskError error={task.error} />
    </>
  );
}
