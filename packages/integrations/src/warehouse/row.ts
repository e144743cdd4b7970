export type Attributes = Readonly<Record<string, unknown>>;

const text = (value: unknown) => (typeof value === 'string' ? value : null);
const filled = (value: unknown) => text(value) || undefined;

/** An event as the JSON that GrowthBook's ingestor takes. Some attributes have columns; the others go together. */
export function toRow(name: string, properties: Attributes | undefined, attributes: Attributes): string {
  const { user_id, device_id, anonymous_id, id, page_id, session_id, pageTitle, ...rest } = attributes;
  const { utmSource, utmMedium, utmCampaign, utmTerm, utmContent, ...others } = rest;
  return JSON.stringify({
    event_name: name,
    properties_json: properties ?? {},
    user_id: text(user_id),
    device_id: text(device_id || anonymous_id || id),
    page_id: text(page_id),
    session_id: text(session_id),
    page_title: filled(pageTitle),
    utm_source: filled(utmSource),
    utm_medium: filled(utmMedium),
    utm_campaign: filled(utmCampaign),
    utm_term: filled(utmTerm),
    utm_content: filled(utmContent),
    sdk_language: 'js',
    sdk_version: 'halyard',
    url: globalThis.location?.href ?? text(attributes.url) ?? '',
    context_json: others,
  });
}
