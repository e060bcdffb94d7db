/** Makes an element. A string among its children becomes text, so markup in a row or a message is never run. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}
