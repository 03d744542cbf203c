/* Compiles each part with Lua's own compiler, and frees the code. The answer is how many compile. */
#include <lua5.4/lauxlib.h>

#include "parts.h"

static lua_State *lua;

static void compile(struct part *part, unsigned long *count) {
    *count += luaL_loadbuffer(lua, part->text, part->length, "part") == LUA_OK;
    lua_settop(lua, 0);
}

int main(int argument_count, char **arguments) {
    size_t part_count;
    struct part *parts = read_parts(arguments[2], &part_count);
    lua = luaL_newstate();
    time_parts(parts, part_count, compile);
}
