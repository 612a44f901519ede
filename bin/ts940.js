#!/usr/bin/env node
import { loadCommand } from '../dist/host/command-bundle.js';

const command = loadCommand();
command.allowCompilerSettings();
await command.main(process.argv.slice(2));
