import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { AccountsPage } from './pages/accounts/page.js';
import { CataloguePage } from './pages/catalogue/page.js';
import { ConnectionPage } from './pages/connection/page.js';
import { DataPage } from './pages/data/page.js';
import { ExperimentsPage } from './pages/experiments/page.js';
import { HealthPage } from './pages/health/page.js';
import { ImportPage } from './pages/import/page.js';
import { KeysPage } from './pages/keys/page.js';
import { MailingsPage } from './pages/mailings/page.js';
import { MapPage } from './pages/map/page.js';
import { ModelsPage } from './pages/models/page.js';
import { OverviewPage } from './pages/overview/page.js';
import { PlacementsPage } from './pages/placements/page.js';
import { PlaygroundPage } from './pages/playground/page.js';
import { RulesPage } from './pages/rules/page.js';
import { SettingsPage } from './pages/settings/page.js';
import { SignIn } from './pages/sign-in.js';
import { lateFault, useAction } from './requests.js';
import { leaveFor, leaving, linkTo, useRoute } from './route.js';
import { BASE_URL, isOwner, session, signOut } from './session.js';
import { switchTheme, theme } from './theme.js';
import { Dialog } from './ui/dialog.js';
import { Brand, Icon } from './ui/icon.js';
import { Fault } from './ui/states.js';

const SHOP_PAGES = [
  { name: 'overview', title: 'Overview', Page: OverviewPage },
  { name: 'catalogue', title: 'Catalogue', Page: CataloguePage },
  { name: 'placements', title: 'Placements', Page: PlacementsPage },
  { name: 'rules', title: 'Rules', Page: RulesPage },
  { name: 'experiments', title: 'Experiments', Page: ExperimentsPage },
  { name: 'mailings', title: 'Mailings', Page: MailingsPage },
  { name: 'health', title: 'Health', Page: HealthPage },
  { name: 'connection', title: 'Connection', Page: ConnectionPage },
  { name: 'settings', title: 'Settings', Page: SettingsPage },
  { name: 'accounts', title: 'Accounts', Page: AccountsPage },
] as const;

const TECHNICAL_PAGES = [
  { name: 'data', title: 'Data', Page: DataPage },
  { name: 'import', title: 'Import', Page: ImportPage },
  { name: 'models', title: 'Models', Page: ModelsPage },
  { name: 'playground', title: 'Playground', Page: PlaygroundPage },
  { name: 'map', title: 'Map', Page: MapPage },
  { name: 'keys', title: 'Keys', Page: KeysPage },
] as const;

const PAGES = [...SHOP_PAGES, ...TECHNICAL_PAGES];

const OWNERS_PAGES = ['mailings', 'connection', 'settings', 'import', 'models', 'keys'];
const isOpen = ({ name }: { name: string }): boolean => isOwner() || !OWNERS_PAGES.includes(name);

function LeavingQuestion(): VNode | null {
  const asked = leaving.use();
  if (!asked) return null;
  return (
    <Dialog
      title={`Leave without saving ${asked.what}?`}
      confirm={{ label: 'Drop my changes', danger: true, run: () => leaveFor(asked.to) }}
      onClose={() => leaving.set(null)}
    >
      <p>Your changes are not saved yet.</p>
    </Dialog>
  );
}

function Tools(): VNode {
  const action = useAction();
  const dark = theme.use() === 'dark';
  return (
    <div class="tools">
      <a href={`${BASE_URL}/docs`} target="_blank" rel="noreferrer">
        <Icon name="book" />
        <span>API reference</span>
      </a>
      <button type="button" onClick={switchTheme}>
        <Icon name={dark ? 'sun' : 'moon'} />
        <span>{dark ? 'Light theme' : 'Dark theme'}</span>
      </button>
      <button type="button" onClick={() => action.run(signOut)}>
        <Icon name="leave" />
        <span>Sign out</span>
      </button>
      <Fault error={action.error} />
    </div>
  );
}

function Shell(): VNode {
  const { page, query } = useRoute();
  const current = PAGES.filter(isOpen).find(({ name }) => name === page) ?? PAGES[0];
  const fault = lateFault.use();
  const main = useRef<HTMLElement>(null);
  const shown = useRef(current);
  const toContent = (): void => main.current?.focus({ preventScroll: true });

  useEffect(() => {
    document.title = `${current.title} · alsobought`;
    if (shown.current === current) return;
    shown.current = current;
    scrollTo(0, 0);
    toContent();
  }, [current]);

  const link = ({ name, title }: (typeof PAGES)[number]): VNode => (
    <a href={linkTo(name)} aria-current={name === current.name ? 'page' : undefined}>
      <Icon name={name} />
      {title}
    </a>
  );

  return (
    <div class="shell">
      <header class="sidebar">
        <button type="button" class="button skip" onClick={toContent}>
          Skip to content
        </button>
        <Brand />
        <nav aria-label="Pages">
          {SHOP_PAGES.filter(isOpen).map(link)}
          <p>Behind the scenes</p>
          {TECHNICAL_PAGES.filter(isOpen).map(link)}
        </nav>
        <Tools />
      </header>
      <main ref={main} tabIndex={-1}>
        <current.Page query={query} />
      </main>
      <LeavingQuestion />
      {fault && (
        <Dialog title="Something was not saved" onClose={() => lateFault.set(null)}>
          <p>{fault}</p>
        </Dialog>
      )}
    </div>
  );
}

export function App(): VNode {
  const { key, account } = session.use();
  return (key ?? account) ? <Shell key={key ?? account?.id} /> : <SignIn />;
}
