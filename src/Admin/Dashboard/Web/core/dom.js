// All content becomes text nodes and attributes here. No markup is ever parsed, and the page's policy would refuse it.

/** An element. Attributes that start with "on" are handlers; false, null and undefined are left out, as are such children. */
export function h(name, attributes, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  if (classes.length > 0) {
    element.className = classes.join(" ");
  }
  for (const [key, value] of Object.entries(attributes ?? {})) {
    if (key.startsWith("on") || key === "style") {
      element[key] = value;
    } else if (isPresent(value)) {
      element.setAttribute(key, value === true ? "" : value);
    }
  }
  element.append(...nodesOf(children));
  return element;
}

/** Gives an element these children by changing only what differs, so that focus, selection and scrolling survive an update. */
export function patch(parent, ...children) {
  const wanted = nodesOf(children);
  wanted.forEach((next, index) => {
    const old = parent.childNodes[index];
    if (!old) {
      parent.append(next);
    } else if (old.nodeName !== next.nodeName || old.dataset?.key !== next.dataset?.key) {
      old.replaceWith(next);
    } else if (old.nodeType !== Node.TEXT_NODE) {
      copyAttributes(next, old);
      patch(old, [...next.childNodes]);
    } else if (old.data !== next.data) {
      old.data = next.data;
    }
  });
  while (parent.childNodes.length > wanted.length) {
    parent.lastChild.remove();
  }
}

const isPresent = (value) => value !== null && value !== undefined && value !== false;

const nodesOf = (children) =>
  children.flat(Infinity).filter(isPresent).map((child) => (child instanceof Node ? child : document.createTextNode(child)));

function copyAttributes(from, to) {
  for (const name of to.getAttributeNames().filter((name) => !from.hasAttribute(name))) {
    to.removeAttribute(name);
  }
  for (const { name, value } of [...from.attributes].filter(({ name, value }) => to.getAttribute(name) !== value)) {
    if (name === "style") {
      to.style = value;
    } else {
      to.setAttribute(name, value);
    }
  }
  to.onclick = from.onclick;
}
