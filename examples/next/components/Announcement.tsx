'use client';

import { useFeatureValue } from 'halyard-flags/react';

/** Rendered on the server from the snapshot, then kept live by the browser's stream. */
export function Announcement() {
  const text = useFeatureValue('announcement', '');
  if (!text) return null;
  return (
    <p className="announcement" data-testid="announcement">
      {text}
    </p>
  );
}
