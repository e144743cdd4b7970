import { anonymousId, cookieStore, whenOpened, type FlagClient } from 'halyard-flags';
import { readCampaign, storeCampaign, type Campaign } from './campaign';
import { watchNavigation } from './navigation';
import { dataLayerVariables, pageAttributes } from './page';

/** Options of `autoAttributes`. */
export interface AutoAttributesOptions {
  /** The attribute that holds the visitor's id. Default: `id`. */
  idAttribute?: string | undefined;
  /** Default: `gbuuid`. */
  cookieName?: string | undefined;
  /** Shares the id among subdomains. Default: the page's host alone. */
  cookieDomain?: string | undefined;
  /** With `false` nothing is stored until `persist()`. Default: `true`. */
  persist?: boolean | undefined;
}

/** What `autoAttributes` returns. */
export interface AutoAttributes {
  /** The attributes as they are now, to spread into a context. There are none on a server. */
  read(): Record<string, unknown>;
  /** Updates the client's context after each navigation, and leaves the id that it has. Returns the undo. */
  follow(client: FlagClient): () => void;
  /** Stores the id and the campaign, from now on. */
  persist(): void;
}

/** Browsers keep a cookie for 400 days at most. */
const MAX_AGE = 400 * 24 * 60 * 60;

/** The attributes of GrowthBook's `autoAttributesPlugin`, with its cookie and its stored campaign. */
export function autoAttributes(options: AutoAttributesOptions = {}): AutoAttributes {
  const { idAttribute = 'id', cookieName = 'gbuuid', cookieDomain } = options;
  const hostCookies = cookieStore({ maxAge: MAX_AGE });
  const domainCookies = cookieDomain && cookieStore({ maxAge: MAX_AGE, domain: cookieDomain });
  let persists = (options.persist ?? true) === true;
  let id: string | undefined;
  let campaign: Campaign = {};

  function storeId(value: string) {
    if (domainCookies) {
      // A cookie of the host's own would hide the domain's.
      hostCookies.removeItem(cookieName);
      domainCookies.setItem(cookieName, value);
      // Browsers refuse a domain that does not cover the page.
      if (hostCookies.getItem(cookieName) === value) return;
    }
    hostCookies.setItem(cookieName, value);
  }

  function store() {
    storeId(id!);
    storeCampaign(campaign);
  }

  function read(): Record<string, unknown> {
    if (!globalThis.document) return {};
    id ||= hostCookies.getItem(cookieName) || anonymousId({ storage: false });
    campaign = readCampaign(campaign);
    if (persists) whenOpened(store);
    return { ...dataLayerVariables(), [idAttribute]: id, ...pageAttributes(), ...campaign };
  }

  return {
    read,
    persist() {
      persists = true;
      read();
    },
    follow(client) {
      if (!globalThis.document) return () => {};
      function update() {
        const attributes = read();
        delete attributes[idAttribute];
        void client.updateContext(attributes);
      }
      update();
      return watchNavigation(update);
    },
  };
}
