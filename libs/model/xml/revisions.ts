import { isElement, type XmlElement, type XmlNode } from './tree.ts';

const MARK = /^\?(insert|delete)-(start|end)$/;

/**
 * A US reissue marks added and deleted matter with processing instructions, which need not nest with its elements.
 * This wraps each run of text between them in `ins` or `del`. Text within a formula cannot be wrapped.
 */
export function withRevisionsAsElements(section: XmlElement): XmlElement {
  const open = new Set<string>();
  const wrap = (name: string, content: XmlNode): XmlElement => ({
    name,
    attributes: {},
    children: [content],
    start: 0,
    end: 0,
  });

  function revise(node: XmlNode): XmlNode {
    if (typeof node === 'string') {
      if (node.trim() === '') return node;
      return open.has('delete') ? wrap('del', node) : open.has('insert') ? wrap('ins', node) : node;
    }
    const [, change = '', edge] = MARK.exec(node.name) ?? [];
    if (edge === 'start') open.add(change);
    if (edge === 'end') open.delete(change);
    return isElement(node) && !node.name.endsWith('math') ? { ...node, children: node.children.map(revise) } : node;
  }

  return revise(section) as XmlElement;
}
