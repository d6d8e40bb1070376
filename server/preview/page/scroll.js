// The scroll position. Either the editor or the reader leads, and the other's echo is ignored.

import { required } from "./view.js";

/**
 * @typedef {import("./blocks.js").Blocks} Blocks
 * @typedef {{ block: number, fraction: number, next?: number, height?: number }} Place
 */

/** How near an edge of the window a place may be, in pixels, and still count as visible. */
const MARGIN = 24;
/** The status line, and a line or two after the cursor, in pixels. */
const FOOT = 72;
/** For this long after the reader has acted, the editor's scrolling may be its answer to that. */
const ECHO_MS = 600;
/** The share of the way that is left which each frame of a glide covers. */
const EASING = 0.35;

const bar = required(".ui-bar");
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/** @type {"editor" | "reader"} */
let leader = "editor";
let readerActedAt = -Infinity;
let frame = 0;

const isEcho = () => performance.now() - readerActedAt < ECHO_MS;

/** @param {number} top */
function glideTo(top) {
  cancelAnimationFrame(frame);
  const before = scrollY;
  const left = top - before;
  const isShort = Math.abs(left) * EASING < 1;
  if (isShort || Math.abs(left) > 2 * innerHeight || reducedMotion.matches) {
    scrollTo(scrollX, top);
    return;
  }
  scrollBy(0, left * EASING);
  if (scrollY !== before) {
    frame = requestAnimationFrame(() => glideTo(top));
  }
}

/**
 * An empty paragraph has no box, so a neighbour's stands in.
 * @param {Element | null} block
 */
function boxOf(block) {
  const near = [block, block?.previousElementSibling, block?.parentElement];
  return near.find((element) => element?.getClientRects().length)?.getBoundingClientRect();
}

/** What moves the page after an update is not the reader, unless they are scrolling just now. */
export function noteUpdate() {
  if (!isEcho()) {
    leader = "editor";
  }
}

/**
 * Goes to the writer's place: to its height in the window if it has one, and else only if it is out
 * of sight. A new page that starts far above the place opens at it.
 * @param {Blocks} blocks
 * @param {Place} place
 * @param {"glide" | "leap"} manner
 */
export function reveal(blocks, place, manner) {
  const box = boxOf(blocks.element(place.block));
  if (!box) {
    return;
  }
  const next = place.next === undefined ? undefined : boxOf(blocks.element(place.next));
  const y = box.top + place.fraction * (next ? Math.max(0, next.top - box.top) : box.height);
  const head = bar.offsetHeight;
  if (place.height !== undefined && (!isEcho() || manner === "leap")) {
    const top = scrollY + y - head - place.height * (innerHeight - head - FOOT);
    if (manner === "leap") {
      cancelAnimationFrame(frame);
      scrollTo(scrollX, top);
    } else {
      glideTo(top);
    }
    return;
  }
  const opensAtBlock = manner === "leap" && place.fraction === 0 && y > innerHeight / 2;
  if (opensAtBlock) {
    cancelAnimationFrame(frame);
    scrollBy(0, y - head - MARGIN);
    return;
  }
  const isWhollyVisible = box.top >= head && box.bottom <= innerHeight - MARGIN;
  const isAbove = y < head + (place.fraction > 0 ? MARGIN : 0);
  const isBelow = y > innerHeight - 2 * MARGIN;
  if (place.height === undefined && !isWhollyVisible && (isAbove || isBelow)) {
    cancelAnimationFrame(frame);
    scrollBy(0, y - innerHeight / 3);
  }
}

/**
 * @param {Blocks} blocks
 * @returns {Place | undefined}
 */
function placeAtTop(blocks) {
  const head = bar.offsetHeight;
  const shown = blocks.inMain().filter((element) => element.getClientRects().length > 0);
  const topOf = (/** @type {Element} */ element) => element.getBoundingClientRect().top;
  const index = Math.max(0, shown.findLastIndex((element) => topOf(element) <= head));
  const block = shown[index] && blocks.around(shown[index]);
  if (!block) {
    return undefined;
  }
  const next = shown[index + 1] && blocks.around(shown[index + 1]);
  const { top, bottom } = block.element.getBoundingClientRect();
  const length = (next ? topOf(next.element) : bottom) - top;
  return { block: block.index, next: next?.index, fraction: (head - top) / Math.max(1, length) };
}

/**
 * Reports the place at the top of the window while the reader scrolls. Places that come faster than
 * they are taken merge.
 * @param {Blocks} blocks
 * @param {() => boolean} isWanted
 * @param {(place: Place) => Promise<unknown>} report
 */
export function watchReader(blocks, isWanted, report) {
  const takeLead = () => {
    leader = "reader";
    readerActedAt = performance.now();
    cancelAnimationFrame(frame);
  };
  for (const type of ["wheel", "touchmove", "pointerdown", "keydown"]) {
    addEventListener(type, takeLead, { passive: true });
  }
  let isBusy = false;
  let hasMoved = false;
  addEventListener("scroll", async () => {
    if (leader !== "reader") {
      return;
    }
    takeLead();
    hasMoved = isWanted();
    while (hasMoved && !isBusy) {
      hasMoved = false;
      isBusy = true;
      const place = placeAtTop(blocks);
      await (place && report(place));
      isBusy = false;
    }
  });
}
