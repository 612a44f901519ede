// Draws reports without a browser. Plot and the DOM take a while to load, so they are loaded only here, on use.
import type { Figure } from '../report/html/figure.js';
import type { Report } from '../report/html/report.js';

async function serverDocument(): Promise<Document> {
  const { parseHTML } = await import('linkedom/worker');
  return parseHTML('<!doctype html><html></html>').document;
}

/** Loads them ahead of need. A failure shows when they are used. */
export function preloadDrawing(): void {
  Promise.all([import('../report/html/page.js'), serverDocument()]).catch(() => {});
}

export async function reportHtml(report: Report): Promise<string> {
  const [{ reportPage }, document] = await Promise.all([import('../report/html/page.js'), serverDocument()]);
  return reportPage(report, document);
}

export async function figureSvg(figure: Figure): Promise<string> {
  const [{ drawFigure, svgFile }, document] = await Promise.all([
    import('../report/html/draw.js'),
    serverDocument(),
  ]);
  return svgFile(drawFigure(figure, document));
}
