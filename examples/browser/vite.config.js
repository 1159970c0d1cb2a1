import react from '@vitejs/plugin-react';
import typekey from 'typekey/vite';

export default {
  plugins: [typekey(), react()],
  // This example links to typekey's checkout, which has a React of its own.
  resolve: { dedupe: ['react'] },
};
