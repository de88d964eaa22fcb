%%
[a-z]+    return NAME;
while     return WHILE;
"=="      return EQUALS;
