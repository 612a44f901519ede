import { parseHTML } from 'linkedom';
import { expect } from 'vitest';

export const openPage = (html) => parseHTML(html).document;

/** Checks that a report runs and fetches nothing, and that each figure can be saved with its text escaped. */
export function expectInert(page) {
  expect(page.querySelectorAll('script, img, link, iframe, [src]')).toHaveLength(0);
  expect(page.body.textContent).not.toMatch(/NaN|undefined/);
  const links = [...page.querySelectorAll('[href]')].map((link) => link.getAttribute('href'));
  expect(links).toHaveLength(page.querySelectorAll('figure svg').length);
  expect(links.length).toBeGreaterThan(0);
  for (const link of links) {
    const svg = decodeURIComponent(link.replace('data:image/svg+xml;charset=utf-8,', ''));
    expect(svg).toMatch(/^<svg [^>]*xmlns=/);
    expect(svg).not.toMatch(/<script|<img|NaN|&(?!amp;|lt;|gt;|quot;|#\d+;)|[^\P{Cc}\n\t]/u);
  }
}
