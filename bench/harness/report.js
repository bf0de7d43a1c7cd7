export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

export function whole(value) {
  return Math.round(value).toLocaleString('en');
}

export function printTable(heading, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log(
    ['', line(heading), `|---${'|--:'.repeat(heading.length - 1)}|`, ...rows.map(line)].join('\n'),
  );
}
