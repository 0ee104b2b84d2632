/** Brings elements in line with markup, touching only what differs, so that focus, scrolling and typing survive. */
import type { Attributes, Markup, Tag } from '../src/analysis/report/markup';

const SVG = 'http://www.w3.org/2000/svg';
const drawn = new WeakMap<Node, Tag>();

export function patch(parent: Element, children: readonly Markup[]): void {
  let node = parent.firstChild;
  for (const markup of children) {
    if (node && fits(node, markup)) update(node, markup);
    else {
      const created = create(parent, markup);
      if (node) node.replaceWith(created);
      else parent.append(created);
      node = created;
    }
    node = node.nextSibling;
  }
  while (parent.childNodes.length > children.length) parent.lastChild?.remove();
}

function fits(node: Node, markup: Markup): boolean {
  const before = drawn.get(node);
  if (typeof markup === 'string') return before === undefined;
  return before?.name === markup.name && before.attributes.id === markup.attributes.id;
}

function create(parent: Element, markup: Markup): ChildNode {
  if (typeof markup === 'string') return document.createTextNode(markup);
  const isSvg = markup.name === 'svg' || parent.namespaceURI === SVG;
  const element = isSvg ? document.createElementNS(SVG, markup.name) : document.createElement(markup.name);
  update(element, markup);
  return element;
}

function update(node: Node, markup: Markup): void {
  if (typeof markup === 'string') {
    if (node.nodeValue !== markup) node.nodeValue = markup;
    return;
  }
  const before = drawn.get(node);
  if (before === markup) return;
  drawn.set(node, markup);
  updateAttributes(node as HTMLElement, before?.attributes ?? {}, markup.attributes);
  patch(node as Element, markup.children);
}

function updateAttributes(element: HTMLElement, before: Attributes, after: Attributes): void {
  for (const key of Object.keys({ ...before, ...after })) {
    const value = after[key];
    // A click changes `checked` behind the page's back, so it is always set.
    if (key === 'checked') Reflect.set(element, key, Boolean(value));
    else if (value === before[key]) continue;
    else if (key === 'selected') Reflect.set(element, key, Boolean(value));
    else if (key.startsWith('on') || key === 'value') Reflect.set(element, key, value ?? null);
    // The content security policy forbids the style attribute, but not the style object.
    else if (key === 'style') element.style.cssText = String(value ?? '');
    else if (value === undefined || value === false) element.removeAttribute(key);
    else element.setAttribute(key, value === true ? '' : String(value));
  }
}

/** Gives the last value again while the arguments are the same. `patch` skips markup that it has already drawn. */
export function remembered<Inputs extends unknown[], Value>(
  compute: (...inputs: Inputs) => Value,
): (...inputs: Inputs) => Value {
  let last: { inputs: Inputs; value: Value } | undefined;
  return (...inputs) => {
    if (!last || inputs.some((input, i) => input !== last?.inputs[i])) last = { inputs, value: compute(...inputs) };
    return last.value;
  };
}
