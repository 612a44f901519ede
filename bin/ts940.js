#!/usr/bin/env node
import { loadCommand } from '../dist/host/command-bundle.js';

await loadCommand().main(process.argv.slice(2));
