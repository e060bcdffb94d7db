import { CONTENDERS, ENGINE_TITLES, formatFigure, meanOf, meanWorkloads, type SpeedRun } from './speed.js';

const PANEL = 380;
const LABELS = 125;
const LONGEST_BAR = 195;
const ROW = 26;
const TOP = 36;

/** An SVG of the geometric means, with a panel for each engine. Its own background keeps it legible on any page. */
export function drawChart(runs: readonly SpeedRun[]): string {
  const count = meanWorkloads(runs[0]).length;
  if (count === 0) throw new Error('The chart shows the geometric mean. Run at least one of its nine workloads.');
  const width = PANEL * runs.length;
  const height = TOP + ROW * runs[0].contenders.length + 34;
  const caption = `Time over the driver's: geometric mean of ${count} workloads`;
  const longest = Math.max(...runs.flatMap((run) => run.contenders.map((name) => meanOf(run, name))));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="system-ui, sans-serif" font-size="13" fill="#1f2328">`,
    `<title>${caption}</title>`,
    `<rect width="${width}" height="${height}" rx="6" fill="#f6f8fa"/>`,
    ...runs.flatMap((run, i) => drawPanel(run, i * PANEL + LABELS, LONGEST_BAR / longest)),
    `<text x="${width / 2}" y="${height - 12}" text-anchor="middle" fill="#59636e">${caption}</text>`,
    '</svg>\n',
  ].join('\n');
}

function drawPanel(run: SpeedRun, x: number, scale: number): string[] {
  const names = run.contenders.toSorted((a, b) => meanOf(run, a) - meanOf(run, b));
  const bars = names.flatMap((name, i) => {
    const y = TOP + i * ROW;
    const length = Math.round(meanOf(run, name) * scale);
    const [colour, weight] = name === 'tenon' ? ['#0969da', ' font-weight="600"'] : ['#9aa4af', ''];
    return [
      `<text x="${x - 8}" y="${y + 14}" text-anchor="end"${weight}>${CONTENDERS[name]}</text>`,
      `<rect x="${x}" y="${y}" width="${length}" height="18" fill="${colour}"/>`,
      `<text x="${x + length + 6}" y="${y + 14}"${weight}>${formatFigure(meanOf(run, name))}×</text>`,
    ];
  });
  return [`<text x="${x}" y="24" font-weight="600">${ENGINE_TITLES[run.engine]}</text>`, ...bars];
}
