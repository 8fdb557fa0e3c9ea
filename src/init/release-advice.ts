// What `init` says of making a release with the workflow that it has written.
import { compare, explain, valid } from '@renovatebot/pep440';
import { highestOf, slugOf } from '../formats/versions/tags.js';
import type { LoadedSource } from '../project/source.js';
import { indent } from '../system/text.js';
import { findMakingReleases, isOurs, type Repository, type TaggingStep } from './repository.js';
import type { WorkflowChoices } from './workflow-choices.js';

/** The version that the project's files state. Undefined if it has none, or takes it from its tags. */
export function statedVersion(source: LoadedSource, version: string | null): string | undefined {
  if (typeof source.settings.version === 'string') return source.settings.version;
  if (source.settings.version !== undefined || version === null) return undefined;
  if (source.kind !== 'package') return version;
  // A part behind "+" is what a tool such as setuptools-scm adds for the commit.
  const comesFromGit = version.includes('+') || source.project.takesVersionFromTags;
  return comesFromGit ? undefined : version;
}

/** 1.2.3 is followed by 1.2.4, and 1.3rc1 by 1.3. */
function versionAfter(version: string): string {
  const { release = [0], is_prerelease: isPrerelease } = explain(version) ?? {};
  if (isPrerelease) return release.join('.');
  const last = release.at(-1) ?? 0;
  return [...release.slice(0, -1), last + 1].join('.');
}

/** `verb` is what the maintainer does with the tag. */
function nextRelease({ prefix, tags }: WorkflowChoices, stated: string | undefined, verb: string): string {
  const released = highestOf(tags)?.version;
  const next = released ? versionAfter(released) : '1.0';
  if (!stated || !valid(stated)) {
    return `To release it, commit the workflow and ${verb} a tag such as ${prefix}${next}.`;
  }
  if (released && compare(stated, released) <= 0) {
    return `To release it, commit the workflow, raise the version from ${stated} to ${next} or beyond, and ${verb} a tag that matches, such as ${prefix}${next}.`;
  }
  return `To release it, commit the workflow and ${verb} the tag ${prefix}${stated}. Before each later tag, raise the version to match it.`;
}

/** The expression that gives the tag which the step `id` has made. */
function newTagExpression({ tool }: TaggingStep, id: string, source: string): string {
  const outputs = `steps.${id}.outputs`;
  const tag = tool.tag.replaceAll('OUTPUTS', outputs);
  if (source === '.' || tool.name !== 'release-please') return tag;
  // release-please names the outputs of a project in a folder after that folder.
  const folder = source.replaceAll("'", "''");
  return `${outputs}['${folder}--tag_name'] || ${tag}`;
}

/** The job that calls our workflow. `output` is the tagging job's, which holds the tag. */
function callingJob({ file, title }: WorkflowChoices, step: TaggingStep, output: string): string {
  const lines = [`${slugOf(title)}:`];
  // Our workflow tests pull requests by itself.
  if (step.events.includes('pull_request')) lines.push("  if: github.event_name != 'pull_request'");
  lines.push(
    `  needs: ${step.job}`,
    '  permissions:',
    '    contents: write',
    `  uses: ./${file}`,
    '  with:',
    `    tag: \${{ needs.${step.job}.outputs.${output} }}`,
  );
  return lines.join('\n');
}

function callingAdvice(choices: WorkflowChoices, step: TaggingStep): string[] {
  const id = step.id ?? 'release';
  const output = `${slugOf(choices.title)}-tag`;
  const giveId = step.id ? '' : `give the step of ${step.tool.name} "id: ${id}", and `;
  const advice = [
    `The tags that ${step.tool.name} makes start no workflow, so nothing is released until ${step.file} calls this one.`,
    `There, ${giveId}add this to the job "${step.job}":`,
    indent(`outputs:\n  ${output}: \${{ ${newTagExpression(step, id, choices.source)} }}`, '    '),
    'Then add this job:',
    indent(callingJob(choices, step, output)),
  ];
  if (step.tool.name === 'release-please') {
    advice.push(
      'So that no release is out before its files are, set "draft" and "force-tag-creation" to true in release-please-config.json.',
    );
  }
  return advice;
}

function clashesOf(repository: Repository, { prefix }: WorkflowChoices): string[] {
  const advice: string[] = [];
  const rival = findMakingReleases(repository);
  if (rival) {
    advice.push(
      `${rival.file} makes releases too. Have it leave a draft, which this workflow then fills and publishes.`,
    );
  }
  const greedy = repository.workflows.find((workflow) => isOurs(workflow) && workflow.text.includes("'refs/tags/v')"));
  const isNameWithV = prefix.startsWith('v') && prefix !== 'v';
  if (greedy && isNameWithV) {
    advice.push(
      `${greedy.file} releases every tag that starts with "v", and so would take this project's too. Narrow it.`,
    );
  }
  return advice;
}

export function releaseAdvice(repository: Repository, choices: WorkflowChoices, stated: string | undefined): string[] {
  const { trigger } = choices;
  if (trigger.kind === 'call') return callingAdvice(choices, trigger.step);
  if (trigger.kind === 'tag') {
    return [nextRelease(choices, stated, 'push'), ...clashesOf(repository, choices)];
  }
  return [
    `Like ${trigger.because}, the workflow starts when you publish a release on GitHub, and it adds the files once they are tested.`,
    nextRelease(choices, stated, 'publish a release with'),
  ];
}
