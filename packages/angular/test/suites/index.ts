// These run twice: with zone.js and without.
import './behaviours';
import './directives';
import './guards';
import './hydration';
import './login';
import './openFeature';
import './providers';
import './router';
import './scheduling';
import './service';
import './signals';
import './ssr';
