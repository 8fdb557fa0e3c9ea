// The generated projects, each with what is done to its indexes.
import { USUAL_PYTHON } from '../../support/host.js';
import { type Choices, choicesFrom } from './choices.js';
import type { Declaration, Source } from './declarations.js';
import type { Host, Indexes } from './indexes.js';
import * as packages from './packages.js';
import * as tamper from './tamperings.js';
import * as tools from './tools.js';

export interface Project {
  title: string;
  tool: tools.Tool;
  declaration: Declaration;
  indexes: Indexes;
  tamperings: tamper.Tampering[];
  /** The hosts that are down, one at a time, while we pack. */
  outages: Host[];
  /** Whether another Python gets other files. */
  hasForks: boolean;
}

interface Recipe {
  title: string;
  tool: tools.Tool;
  sources: Source[];
  settings?: object;
  situations: packages.Situation[];
  fragments?: Indexes['fragments'];
  /** A case takes about three seconds of a core, so the usual run has only these. */
  usual?: tamper.Tampering[];
  /** A long run adds these. */
  further?: tamper.Tampering[];
  outages?: Host[];
  hasForks?: boolean;
  isOnlyForLongRuns?: boolean;
}

const [THIS_PYTHON, NEXT_PYTHON] = [USUAL_PYTHON.version, `3.${USUAL_PYTHON.minor + 1}`];
const FORKS = [packages.forkedAt(THIS_PYTHON), packages.forkedAt(NEXT_PYTHON)];

const [PUBLIC, PRIVATE]: Source[] = [{ name: 'public' }, { name: 'private' }];
const UV_PUBLIC: Source = { name: 'public', default: true };

type Setup = Pick<Recipe, 'title' | 'tool' | 'sources'>;

// In each tool's words: the public index takes PyPI's place, and the others are there for what is tied to them.
const UV: Setup = {
  title: 'uv',
  tool: tools.UV_LOCK,
  sources: [{ name: 'private', explicit: true }, { name: 'partner', explicit: true }, UV_PUBLIC],
};
const POETRY: Setup = {
  title: 'Poetry',
  tool: tools.POETRY_LOCK,
  sources: [PUBLIC, { name: 'private', priority: 'explicit' }, { name: 'partner', priority: 'explicit' }],
};
const PDM: Setup = { title: 'PDM', tool: tools.PDM_LOCK, sources: [PUBLIC, PRIVATE] };
const PIPENV: Setup = { title: 'Pipenv', tool: tools.PIPFILE_LOCK, sources: [PUBLIC, PRIVATE] };
const PYLOCK: Setup = { title: 'pylock of uv', tool: tools.PYLOCK_OF_UV, sources: UV.sources };
const HASHED: Setup = {
  title: 'hashed requirements',
  tool: tools.hashedRequirements(true),
  sources: [PUBLIC, PRIVATE],
};

/** Each tool's main project, which meets every tampering. `alsoUsual` moves some from the long run to the usual one. */
function withTies(setup: Setup, choices: Choices, alsoUsual: tamper.Tampering[]): Recipe {
  return {
    ...setup,
    title: `${setup.title}, with a private index and a URL`,
    situations: [
      packages.onlyPublic(choices),
      packages.tiedTo('private', packages.withNamesakes('tied', choices)),
      packages.behindUrl(choices),
    ],
    usual: [
      tamper.HARMLESS_CHANGES,
      tamper.wheelReplaced('only-public'),
      tamper.releaseReplaced('tied-same'),
      tamper.URL_REPLACED,
      ...alsoUsual,
    ],
    further: [
      tamper.OTHER_PLATFORM_REPLACED,
      tamper.BETTER_WHEELS,
      tamper.NEWER_RELEASES,
      tamper.WEAK_FRAGMENTS,
      tamper.WRONG_FRAGMENTS,
      tamper.wheelReplaced('tied-higher'),
      tamper.releaseGone('only-public'),
      tamper.replacedUnder('original', 'tied-same'),
      tamper.replacedUnder('none', 'only-public'),
      tamper.leftToNamesake('tied-same'),
      tamper.leftToCopy('tied-same'),
    ],
    outages: [choices.oneOf<Host>(['public', 'private', 'downloads'])],
  };
}

function withWeakHashes(setup: Setup, choices: Choices): Recipe {
  return {
    ...setup,
    title: `${setup.title}, locked from indexes with md5 and with no hashes`,
    situations: [packages.onlyPublic(choices), packages.tiedTo('private', packages.withNamesakes('tied', choices))],
    fragments: { public: 'none', private: 'md5' },
    usual: [tamper.wheelReplaced('tied-same')],
    further: [
      tamper.wheelReplaced('only-public'),
      tamper.NEWER_RELEASES,
      // With no sha256 on the page, Pipenv picks the added wheel, and then refuses it.
      { ...tamper.BETTER_WHEELS, mayInstallAnyway: true },
    ],
  };
}

function withMarkers(setup: Setup, choices: Choices, forks: packages.Situation[]): Recipe {
  return {
    ...setup,
    title: `${setup.title}, with ties under markers`,
    situations: [
      packages.tiedByMarker('private', 'private', choices),
      packages.tiedByMarker('private', 'partner', choices),
      packages.tiedByMarker('private', 'public', choices),
      packages.tiedByMarker('public', 'private', choices),
      packages.neededByMarker(choices),
      ...forks,
    ],
    usual: [tamper.leftToCopy('private-else-public')],
    further: [
      tamper.HARMLESS_CHANGES,
      tamper.leftToNamesake('private-else-public'),
      tamper.leftToNamesake('private-else-private'),
      tamper.leftToCopy('private-else-partner'),
    ],
    hasForks: forks.length > 0,
  };
}

/** Nothing is tied, so the order of the indexes and the tool's rule for it decide between namesakes. */
function withOrder(setup: Setup, choices: Choices): Recipe {
  return {
    ...setup,
    situations: [packages.onlyPublic(choices), packages.withNamesakes('both', choices), packages.transitive(choices)],
    further: [tamper.HARMLESS_CHANGES, tamper.leftToNamesake('child'), tamper.releaseReplaced('both-same')],
    outages: ['private'],
  };
}

function ofUv(choices: Choices): Recipe[] {
  return [
    withTies(UV, choices, [
      tamper.releaseGone('only-public'),
      tamper.leftToNamesake('tied-same'),
      tamper.WRONG_FRAGMENTS,
    ]),
    { ...withWeakHashes(UV, choices), usual: [tamper.wheelReplaced('tied-same'), tamper.wheelReplaced('only-public')] },
    withMarkers(UV, choices, []),
    withOrder({ ...UV, title: 'uv, with the first index that has a name', sources: [PRIVATE, UV_PUBLIC] }, choices),
    {
      ...UV,
      title: 'uv, with forks and one index',
      sources: [UV_PUBLIC],
      situations: FORKS,
      further: [tamper.HARMLESS_CHANGES],
      outages: ['public'],
      hasForks: true,
    },
  ];
}

function ofPoetry(choices: Choices): Recipe[] {
  const byPython = [packages.onlyForPython(THIS_PYTHON), packages.onlyForPython(NEXT_PYTHON)];
  const supplemental = [{ ...PRIVATE, priority: 'supplemental' }, PUBLIC];
  return [
    withTies(POETRY, choices, [tamper.WEAK_FRAGMENTS, tamper.replacedUnder('original', 'tied-same')]),
    { ...withWeakHashes(POETRY, choices), isOnlyForLongRuns: true },
    withMarkers(POETRY, choices, [...FORKS, ...byPython]),
    withOrder({ ...POETRY, title: 'Poetry, with two primary sources', sources: [PRIVATE, PUBLIC] }, choices),
    withOrder({ ...POETRY, title: 'Poetry, with a supplemental source', sources: supplemental }, choices),
  ];
}

function ofPdm(choices: Choices): Recipe[] {
  return [
    withTies(PDM, choices, [tamper.releaseGone('only-public'), tamper.replacedUnder('none', 'only-public')]),
    { ...withWeakHashes(PDM, choices), isOnlyForLongRuns: true },
    {
      ...withOrder({ ...PDM, title: 'PDM, with respect-source-order', sources: [PRIVATE, PUBLIC] }, choices),
      settings: { resolution: { 'respect-source-order': true } },
      usual: [tamper.leftToNamesake('child')],
    },
    {
      ...PDM,
      title: 'PDM, with globs that include and exclude',
      sources: [
        { ...PUBLIC, exclude_packages: ['excluded-*'] },
        { ...PRIVATE, include_packages: ['included-*'] },
      ],
      situations: [
        packages.withNamesakes('included', choices),
        packages.withNamesakes('excluded', choices),
        packages.withNamesakes('both', choices),
        packages.transitive(choices),
      ],
      usual: [tamper.leftToCopy('included-same')],
      further: [tamper.leftToCopy('excluded-same'), tamper.leftToCopy('child')],
    },
    {
      ...PDM,
      title: 'PDM, with forks',
      tool: tools.pdmLockSplitAt(NEXT_PYTHON),
      situations: [packages.forkedAt(NEXT_PYTHON), packages.neededByMarker(choices)],
      further: [tamper.HARMLESS_CHANGES],
      hasForks: true,
    },
  ];
}

function ofPipenv(choices: Choices): Recipe[] {
  return [
    withTies(PIPENV, choices, [tamper.leftToNamesake('tied-same')]),
    { ...withWeakHashes(PIPENV, choices), isOnlyForLongRuns: true },
    {
      // Pipenv looks for what is not tied, such as a transitive dependency, only in its first source.
      ...PIPENV,
      title: 'Pipenv, with the private source first',
      sources: [PRIVATE, PUBLIC],
      situations: [
        packages.tiedTo('public', packages.onlyPublic(choices)),
        packages.withNamesakes('both', choices),
        packages.transitive(choices),
        packages.neededByMarker(choices),
      ],
      further: [tamper.leftToNamesake('child'), tamper.leftToCopy('child')],
      outages: ['private'],
    },
  ];
}

function ofPylock(choices: Choices): Recipe[] {
  return [
    withTies(PYLOCK, choices, []),
    withWeakHashes(PYLOCK, choices),
    withMarkers(PYLOCK, choices, FORKS),
    {
      title: 'pylock of pip',
      tool: tools.PYLOCK_OF_PIP,
      sources: [PUBLIC, PRIVATE],
      situations: [packages.withNamesakes('both', choices), packages.transitive(choices), packages.behindUrl(choices)],
      usual: [tamper.releaseReplaced('child')],
      further: [tamper.HARMLESS_CHANGES, tamper.URL_REPLACED, tamper.leftToNamesake('child')],
      outages: ['private'],
    },
  ];
}

function ofHashedRequirements(choices: Choices): Recipe[] {
  const locked = withTies(HASHED, choices, []);
  const unlocked = { ...HASHED, title: 'hashed requirements without "lock"', tool: tools.hashedRequirements(false) };
  return [
    { ...locked, situations: [...locked.situations, ...FORKS], hasForks: true },
    // Packing asks no index here, and the rest is pip's own work.
    { ...withTies(unlocked, choices, []), outages: [], isOnlyForLongRuns: true },
  ];
}

export function projectsFrom(seed: number, isLongRun: boolean): Project[] {
  const choices = choicesFrom(String(seed));
  const recipes = [ofPipenv, ofPdm, ofPoetry, ofHashedRequirements, ofPylock, ofUv].flatMap((make) => make(choices));
  const projects: Project[] = [];
  for (const recipe of recipes) {
    const { title, tool, sources, settings, situations, fragments, usual = [], further = [] } = recipe;
    // This draws from the seed, so it comes before the skip: a seed makes the same projects in both kinds of run.
    const dependencies = choices.shuffled(situations.flatMap((item) => item.dependencies));
    if (recipe.isOnlyForLongRuns && !isLongRun) continue;
    const added = further.filter((item) => !usual.some((other) => other.title === item.title));
    projects.push({
      title: `${title} (seed ${seed})`,
      tool,
      declaration: { dependencies, sources, settings },
      indexes: { wheels: situations.flatMap((item) => item.wheels), fragments },
      tamperings: isLongRun ? [...usual, ...added] : usual,
      outages: recipe.outages ?? [],
      hasForks: recipe.hasForks ?? false,
    });
  }
  return projects;
}
