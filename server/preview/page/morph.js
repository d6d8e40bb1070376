// Changes a tree into another with few writes, so that images, selections and scroll positions survive.

/** The attribute that tells an unchanged block from its neighbours. */
export const KEY = "data-block";

/** Attributes that the reader or the page sets, not the server. */
const OWN = new Set(["open"]);

/** @param {Node} node */
const keyOf = (node) => (node instanceof Element ? node.getAttribute(KEY) : null);

/**
 * Gives `live` the children of `fresh`, which it may take apart.
 * @param {Element} live
 * @param {ParentNode} fresh
 */
export function morph(live, fresh) {
  const wanted = [...fresh.childNodes];
  const wantedKeys = new Set(wanted.map(keyOf).filter((key) => key !== null));
  const byKey = new Map([...live.childNodes].map((node) => [keyOf(node), node]));
  /** @param {Node} node */
  const isKept = (node) => wantedKeys.has(keyOf(node) ?? "");
  let next = live.firstChild;
  for (const node of wanted) {
    const match = (keyOf(node) !== null && byKey.get(keyOf(node))) || findLike(next, node, isKept);
    while (match && next && next !== match && !isKept(next)) {
      next = removeAndAdvance(next);
    }
    if (match && match === next) {
      next = match.nextSibling;
    } else {
      live.insertBefore(match ?? node, next);
    }
    if (match && !match.isEqualNode(node)) {
      update(match, node);
    }
  }
  while (next) {
    next = removeAndAdvance(next);
  }
}

/** @param {ChildNode} node */
function removeAndAdvance(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

/**
 * The node that can become `model`: the next one, or for an element one a little further on.
 * @param {ChildNode | null} first
 * @param {Node} model
 * @param {(node: Node) => boolean} isKept
 */
function findLike(first, model, isKept) {
  const reach = model instanceof Element ? 4 : 1;
  for (let node = first, tried = 0; node && !isKept(node) && tried < reach; node = node.nextSibling, tried++) {
    const sameClass = !(node instanceof Element && model instanceof Element) || node.classList.value === model.classList.value;
    if (node.nodeName === model.nodeName && sameClass) {
      return node;
    }
  }
  return null;
}

/**
 * @param {Node} live
 * @param {Node} fresh
 */
function update(live, fresh) {
  if (!(live instanceof Element && fresh instanceof Element)) {
    live.nodeValue = fresh.nodeValue;
    return;
  }
  for (const name of live.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && !OWN.has(name)) {
      live.removeAttribute(name);
    }
  }
  for (const { name, value } of fresh.attributes) {
    if (live.getAttribute(name) !== value) {
      live.setAttribute(name, value);
    }
  }
  morph(live, fresh);
}
