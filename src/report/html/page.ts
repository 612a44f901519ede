// A report as one HTML file. It has no script and fetches nothing, and its own policy forbids both.
import { printable } from '../../core/text.js';
import { drawFigure, svgFile } from './draw.js';
import type { Figure } from './figure.js';
import type { Block, Report, ReportTable } from './report.js';

const STYLE = `
:root { color-scheme: light dark; --text: #1f2328; --quiet: #59636e; --rule: #d1d9e0; --page: #fff; --panel: #f6f8fa; --link: #0969da; --warn: #9a6700 }
@media (prefers-color-scheme: dark) {
  :root { --text: #e6edf3; --quiet: #9198a1; --rule: #3d444d; --page: #0d1117; --panel: #151b23; --link: #58a6ff; --warn: #d29922 }
}
body { font: 16px/1.5 system-ui, sans-serif; color: var(--text); background: var(--page); max-width: 820px; margin: 0 auto; padding: 24px 16px 64px; overflow-wrap: break-word }
h1 { font-size: 28px; line-height: 1.2; margin: 8px 0 }
h2 { font-size: 19px; margin: 36px 0 12px }
a { color: var(--link) }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 2px 16px; font-size: 14px }
dt, figcaption, .note { color: var(--quiet) }
dd { margin: 0 }
figure { margin: 20px 0; padding: 8px; border: 1px solid var(--rule); border-radius: 8px; break-inside: avoid }
figure svg { width: 100%; min-width: 520px }
figcaption { font-size: 14px; padding: 0 12px 4px }
figcaption p { margin: 4px 0 }
.scroll { overflow-x: auto }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 4px 10px; text-align: right; border-bottom: 1px solid var(--rule) }
th { vertical-align: bottom }
td { white-space: nowrap }
.left { text-align: left }
.note { font-size: 14px }
.warning { border-left: 4px solid var(--warn); background: var(--panel); padding: 8px 12px }
pre { font-size: 13px; background: var(--panel); padding: 12px; border-radius: 8px; overflow-x: auto }
@media print { figcaption a { display: none } }
`;

/** @param document the browser's, or one made on the server */
export function reportPage({ title, description, facts, blocks }: Report, document: Document): string {
  const body = [
    element('h1', title),
    description ? element('p', description) : '',
    `<dl>${facts.map(([name, value]) => element('dt', name) + element('dd', value)).join('\n')}</dl>`,
    ...blocks.map((block) => blockHtml(block, document)),
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${element('title', title)}
<style>${STYLE}</style>
</head>
<body>
${body.join('\n')}
</body>
</html>
`;
}

function blockHtml(block: Block, document: Document): string {
  switch (block.kind) {
    case 'heading':
      return element('h2', block.text);
    case 'note':
    case 'warning':
      return element('p', block.text, block.kind);
    case 'code':
      return element('pre', block.text);
    case 'table':
      return tableHtml(block);
    default:
      return figureHtml(block, document);
  }
}

function figureHtml(figure: Figure, document: Document): string {
  const svg = drawFigure(figure, document);
  const name =
    figure.title
      .toLowerCase()
      .replaceAll('α', 'alpha')
      .match(/[a-z\d]+/g)
      ?.join('-')
      .slice(0, 60) ?? 'figure';
  const address = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svgFile(svg).replace(/\p{Surrogate}/gu, '\ufffd'))}`;
  const notes = (figure.notes ?? []).map((note) => element('p', note)).join('');
  const save = `<a download="${name}.svg" href="${address}">Save as SVG</a>`;
  return `<figure><div class="scroll">${svg.outerHTML}</div><figcaption>${notes}${save}</figcaption></figure>`;
}

function tableHtml({ head, rows, align }: ReportTable): string {
  const row = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell, i) => element(tag, cell, align[i] === 'l' ? 'left' : '')).join('')}</tr>`;
  const top = head.length > 0 ? `<thead>${row('th', head)}</thead>` : '';
  const body = rows.map((cells) => row('td', cells)).join('\n');
  return `<div class="scroll"><table>${top}<tbody>${body}</tbody></table></div>`;
}

function element(tag: string, text: string, className = ''): string {
  const escaped = printable(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return `<${tag}${className && ` class="${className}"`}>${escaped}</${tag}>`;
}
