// The middleware does not close this folder, so a test can hand the page any code.
export { default, generateStaticParams } from '../../variants/[code]/landing/page';
