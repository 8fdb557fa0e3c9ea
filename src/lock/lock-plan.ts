import { projectPath } from '../config/cross-checks.js';
import { minimumPython, type Project } from '../config/project.js';
import { type Plan, venvKey } from '../plan/plan.js';
import { PackError, type Reporter } from '../problems.js';
import { openToolbox } from '../python/toolbox.js';
import { readPackedText } from '../requirements/lines.js';
import { lookUp } from '../select/entries.js';
import { variablesNamedIn } from '../system/job-secrets.js';
import { isOlder, OLDEST_PYTHON, perSystem, SYSTEMS } from '../targets.js';
import { count, quote, withoutCredentials } from '../text.js';
import { bundleTargets } from './bundle-targets.js';
import { bundleWheels } from './bundle.js';
import { mergeSystems, optionLine } from './input.js';
import { pinLine, resolve } from './resolve.js';

const LOCAL_INDEX_LINE = /^[ \t]*(-[fi]|--(find-links|(extra-)?index-url))[ =]*["']?([/\\~]|[a-z]:[/\\]|file:).*/gim;

function withoutSecrets(text: string): string {
  return withoutCredentials(text).replace(LOCAL_INDEX_LINE, '');
}

/** The files that fed the lock travel in the payload too, and must not give away what the lock leaves out. */
function scrubSources(project: Project, plan: Plan, reporter: Reporter): void {
  const requirementFiles = SYSTEMS.flatMap((system) => plan.requirements[system].map((line) => line.file));
  for (const name of new Set([...requirementFiles, projectPath(project.basedir, project.file) ?? ''])) {
    const entry = lookUp(plan.entries, name);
    if (entry?.kind !== 'file' || /\.pyw?$/.test(name)) continue;
    const text = readPackedText(plan.entries, name, name) ?? '';
    if (withoutSecrets(text) === text) continue;
    const content = Buffer.from(withoutSecrets(text));
    plan.entries.set(entry.name, { ...entry, content, size: content.length });
    reporter.warn({
      message: `credentials and this machine's paths are left out of the packed copy of ${quote(name)}.`,
    });
  }
}

/** Replaces the plan's requirements with exact pins and, for `bundle`, adds their wheels. */
export async function lockPlan(project: Project, plan: Plan, work: string, reporter: Reporter): Promise<Plan> {
  const { basedir, settings } = project;
  const input = mergeSystems(plan.requirements, basedir);
  if (input.requirements.length === 0) return plan;
  const tools = await openToolbox(settings.bundle ? '"bundle"' : '"lock"');
  const named = variablesNamedIn([...input.requirements, ...input.options.map(optionLine)]);
  const toolbox = { ...tools, pipEnv: { ...tools.pipEnv, ...named }, uvEnv: { ...tools.uvEnv, ...named } };
  let minimum = minimumPython(project);
  const { pins, floor } = await resolve(input, { basedir, minimum, work }, toolbox, reporter);
  if (minimum.length === 0 && isOlder(OLDEST_PYTHON, floor)) {
    minimum = floor;
    reporter.info(`The dependencies need Python ${floor.join('.')}, so that is the pack's minimum`);
  }

  const optionLines = input.options.map(optionLine);
  const lines = [...optionLines, ...pins.map(pinLine)].map(withoutSecrets).filter(Boolean);
  const members = [...plan.members, { name: 'lock.txt', content: Buffer.from(`${lines.join('\n')}\n`) }];
  let bundle = null;
  if (settings.bundle) {
    const targets = bundleTargets(settings.bundle, minimum).filter(
      ({ python }) => !isOlder(python.split('.').map(Number), minimum.slice(0, 2)),
    );
    if (targets.length === 0) {
      const message = `every Python that "bundle" lists is under the minimum, ${minimum.join('.')}.`;
      throw new PackError({ ...project.locate(['bundle']), message });
    }
    reporter.info(`Fetching wheels for ${count(targets.length, 'target')}`);
    const bundled = await bundleWheels({ targets, pins, optionLines, basedir, work }, toolbox);
    bundle = bundled.bundle;
    members.push(...bundled.members);
  }

  scrubSources(project, plan, reporter);
  const hasLocalPath = pins.some(({ requirement }) => requirement.startsWith('./'));
  const systems = perSystem((system) => ({
    ...plan.description.systems[system],
    dependencies: plan.description.systems[system].dependencies.map(withoutSecrets).filter(Boolean),
    'venv-key': hasLocalPath ? null : venvKey(lines, plan.description.package),
    'installer-options': lines.some((line) => line.startsWith('-')),
  }));
  return {
    ...plan,
    members,
    description: { ...plan.description, 'minimum-python': minimum, systems, locked: true, bundle },
  };
}
