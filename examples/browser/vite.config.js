import typekey from 'typekey/vite';

export default { plugins: [typekey()] };
