// Makes elements. Strings become text nodes, so a name can never turn into markup.

type Attributes = Record<string, string | number>;

function filled<Made extends Element>(element: Made, attributes: Attributes, children: (Node | string)[]): Made {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function html(tag: string, attributes: Attributes = {}, ...children: (Node | string)[]): HTMLElement {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: (Node | string)[]): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export const byId = <Found extends Element = HTMLElement>(id: string): Found =>
  document.querySelector(`#${id}`) as Found;

export function showStatus(element: HTMLElement, state: 'solving' | 'done' | 'failed', text: string): void {
  element.dataset.state = state;
  element.textContent = text;
}

export function showFigures(list: HTMLElement, rows: [string, string | number][]): void {
  if (list.textContent === rows.flat().join('')) return;
  list.replaceChildren(
    ...rows.map(([name, figure]) => html('li', {}, html('span', {}, name), html('b', {}, String(figure)))),
  );
}

/** However often the result is called, `draw` runs at most once a frame. */
export function oncePerFrame(draw: () => void): () => void {
  let request = 0;
  return () => {
    request ||= requestAnimationFrame(() => {
      request = 0;
      draw();
    });
  };
}
