import { modelPageCount } from '../../core/program-model.js';
import { readModelFile } from '../../host/model-file.js';
import { predictionText } from '../../report/model-misses.js';
import { predictPaging } from '../../theory/prediction.js';
import { parseList, positiveSize } from '../options.js';
import { CAPACITIES, capacitiesFrom } from './capacities.js';
import { subcommand, valued } from './subcommand.js';

export const command = subcommand(
  (parser) =>
    parser
      .positional('model', { type: 'string', demandOption: true, describe: 'A model file, JSON or YAML' })
      .options({
        capacity: CAPACITIES,
        window: {
          ...valued('A list of working-set windows, in references'),
          default: '1,10,100,1000,10000,100000',
        },
      })
      .example('$0 model predict m.json --capacity 8,16 --window 1000', 'Fault rates, without a simulation'),
  (args) => {
    const windows = parseList('--window', args.window, positiveSize);
    const model = readModelFile(args.model);
    return predictPaging(model, {
      capacities: capacitiesFrom(args.capacity, modelPageCount(model)),
      windows,
    });
  },
  predictionText,
);
