import { analyzeTrace } from './analyze-source.js';
import { analyzeMix, mixRequestFrom } from './analyze-mix.js';
import { analysisOptionsFrom, ANALYZE_FLAGS, type AnalyzeArguments } from './analyze-options.js';
import { printJson, printLine, type Register } from './command.js';
import { withTraceOptions, type TraceArguments } from './trace-options.js';

export const register: Register = (parser, usage, summary) => {
  parser.command(
    usage,
    summary,
    (command) =>
      withTraceOptions(command.options(ANALYZE_FLAGS))
        .example('$0 analyze app.din --page-size 4K', 'LRU at every size, and working sets')
        .example('$0 analyze ids.txt --policy lru,opt --csv', 'Whole curves')
        .example('echo a b c a d b | $0 analyze - --steps', 'The stack after each reference')
        .example('$0 analyze ids.txt --retention dws,lrut', 'Retention algorithms and their duals'),
    (args) => run(args),
  );
};

async function run(args: AnalyzeArguments & TraceArguments): Promise<void> {
  const options = analysisOptionsFrom(args);
  const request = mixRequestFrom(args);
  const result = analyzeTrace(args, options);
  const mix =
    request && analyzeMix(request, result, options, (trace, own) => analyzeTrace({ ...args, trace }, own));
  const document = { ...result, mix };
  if (args.json) {
    printJson(document);
  } else if (args.csv) {
    const { analysisCsv } = await import('../report/analysis-csv.js');
    for (const lines of analysisCsv(document)) process.stdout.write(lines);
  } else {
    const { analysisText } = await import('../report/analysis-text.js');
    printLine(analysisText(document));
  }
}
