// Programs, settings and notebooks rely on these names. The list may grow, and never shrink.
import fs from 'node:fs';

import type { CommandUnknownOpts } from '@commander-js/extra-typings';
import { expect, it } from 'vitest';

import { createProgram } from './cli/commands/program';
import { RULE_IDS } from './core/rules/finding';
import { CommandIDs } from './lab/common/commandids';
import { SCHEMA_COMPLETIONS } from './lab/schemas';
import { temporaryFolders } from './service/testing/folders';
import { serviceIn } from './service/testing/service';

const newFolder = temporaryFolders();

function commandNames(command: CommandUnknownOpts, parent = 'command'): string[] {
  const path = `${parent} ${command.name()}`;
  const withChoices = (name: string, choices: readonly string[] = []) => [
    `${path} ${name}`,
    ...choices.map(choice => `${path} ${name} ${choice}`)
  ];
  return [
    path,
    ...command.registeredArguments.flatMap((one, at) => withChoices(`$${at + 1}`, one.argChoices)),
    ...command.options.flatMap(({ long, short, argChoices }) =>
      [long, short].flatMap(flag => (flag ? withChoices(flag, argChoices) : []))
    ),
    ...command.commands.flatMap(child => commandNames(child, path))
  ];
}

function settingNames(file: string): string[] {
  const written = JSON.parse(fs.readFileSync(`schema/${file}`, 'utf8'));
  const schema = SCHEMA_COMPLETIONS[file]?.(written) ?? written;
  const menus = JSON.stringify(schema['jupyter.lab.menus'] ?? {}).match(/(?<="id":")[^"]+/g) ?? [];
  const settings = Object.entries<{ oneOf?: { const: string }[] }>(schema.properties ?? {}).flatMap(
    ([name, { oneOf = [] }]) => [name, ...oneOf.map(choice => `${name} ${choice.const}`)]
  );
  return [...settings.map(name => `setting ${file} ${name}`), ...menus.map(id => `menu ${id}`)];
}

function pythonNames(): string[] {
  const source = fs.readFileSync('cosmos_gestures/__init__.py', 'utf8');
  const names = /^__all__ = \[([^\]]*)\]/m.exec(source)?.[1]?.match(/\w+/g) ?? [];
  return names.filter(name => source.includes(`\ndef ${name}(`));
}

it('has every name that was released, and lists each new one', () => {
  const { routes } = serviceIn(newFolder()).app;
  const names = new Set([
    ...commandNames(createProgram()),
    ...routes
      .filter(({ method }) => method !== 'ALL')
      .map(one => `route ${one.method} ${one.path}`),
    ...Object.values(CommandIDs).map(id => `lab ${id}`),
    ...fs.readdirSync('schema').flatMap(settingNames),
    ...RULE_IDS.map(id => `rule ${id}`),
    ...pythonNames().map(name => `python ${name}`)
  ]);
  const listed = fs.readFileSync('src/released.txt', 'utf8').trimEnd().split('\n');
  expect(
    listed.filter(name => !names.has(name)),
    'These must come back.'
  ).toEqual([]);
  expect(
    [...names].filter(name => !listed.includes(name)),
    'Add these to the list.'
  ).toEqual([]);
});
