import type { NextRequest } from 'next/server';
import { describe, getFlags } from '@/flags/server';
import { SHARED } from '@shared/ssr';

export async function GET({ nextUrl }: NextRequest) {
  return new Response(describe(await getFlags()), { headers: nextUrl.searchParams.has('shared') ? SHARED : {} });
}
