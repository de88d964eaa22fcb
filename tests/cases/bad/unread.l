%%
{digit}+  return 1;
