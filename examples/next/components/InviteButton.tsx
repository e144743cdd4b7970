'use client';

import { useFeatureValue, useFlagClient } from 'halyard-flags/react';
import { useState } from 'react';

const labels = { invite: 'Invite a teammate', share: 'Share this dashboard' };

/** An experiment in a Client Component: the hook fires the exposure once the button is in the page. */
export function InviteButton() {
  const client = useFlagClient();
  const variant = useFeatureValue('invite-prompt', 'invite');
  const [copied, setCopied] = useState(false);

  async function copyLink() {
    client.track('invite');
    await navigator.clipboard.writeText(location.href);
    setCopied(true);
  }

  return (
    <button className="button primary" data-testid="invite-prompt" onClick={copyLink}>
      {copied ? 'Link copied' : labels[variant]}
    </button>
  );
}
