import type { VNode } from 'preact';
import type { DiagnosticGroup } from '../../../libs/collection/search/diagnostic-groups.ts';
import { resultUrl } from '../api.ts';
import { useJson } from '../hooks.ts';
import { documentLink, resultLink } from '../links.ts';
import { Badge, When } from '../shell/states.tsx';
import { counted, number } from '../wording.ts';

export function Diagnostics({ resultPath }: { resultPath: string }): VNode {
  const groups = useJson<{ items: DiagnosticGroup[] }>(`${resultUrl(resultPath)}/diagnostics`);
  return (
    <section class="card">
      <h2>Diagnostics</h2>
      <When loaded={groups}>
        {({ items }) =>
          items.length > 0 ? (
            items.map((group) => <Group key={group.code} resultPath={resultPath} group={group} />)
          ) : (
            <p class="muted">Nothing to report. Every byte was converted or accounted for.</p>
          )
        }
      </When>
    </section>
  );
}

function Group({ resultPath, group }: { resultPath: string; group: DiagnosticGroup }): VNode {
  const { code, severity, meaning, action, count, documents, examples } = group;
  return (
    <details class="group" open={severity === 'error'}>
      <summary>
        <Badge tone={severity === 'error' ? 'bad' : 'warn'}>{counted(count, severity)}</Badge> {meaning}{' '}
        <code>{code}</code>
      </summary>
      <p>{action}</p>
      <ul>
        {examples.map(({ document, message, input, member, offset }) => (
          <li key={`${document} ${offset}`}>
            {document && <a href={documentLink(resultPath, document)}>{document}</a>} {message.replace(action, '')}
            <span class="muted">
              {member ?? input}, byte {number(offset)}
            </span>
          </li>
        ))}
      </ul>
      {documents > 1 && (
        <a href={resultLink(resultPath, 'documents', { code })}>
          List all {counted(documents, 'document')} with this {severity}
        </a>
      )}
    </details>
  );
}
