// These run twice: with zone.js and without.
import './behaviours';
import './directives';
import './hydration';
import './openFeature';
import './providers';
import './router';
import './scheduling';
import './service';
import './signals';
