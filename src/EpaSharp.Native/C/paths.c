/*
 * A path on Linux is any bytes, and one in .NET is Unicode. So a byte B that is no part of valid UTF-8 travels through
 * the C# code as the private character U+EF00 + B (see AnyBytesEncoding.cs). The linker puts these functions around the
 * runtime's calls to the system, to turn such characters back into bytes, and the bytes of answers into characters.
 */
#include <errno.h>
#include <limits.h>
#include <stdint.h>
#include <string.h>

enum { STAND_IN_BYTES = 3 };

/* In UTF-8, U+EF80 to U+EFFF are EE BE 80 to EE BF BF. */
static int is_stand_in(const unsigned char *text)
{
    return text[0] == 0xEE && (text[1] == 0xBE || text[1] == 0xBF) && (text[2] & 0xC0) == 0x80;
}

/* A path that does not fit is too long for the system in either form, and is left for it to refuse. */
static const char *to_system(const char *path, char bytes[PATH_MAX])
{
    const unsigned char *next = (const unsigned char *)path;
    for (int length = 0; length < PATH_MAX; length++)
    {
        if (is_stand_in(next))
        {
            bytes[length] = (char)((next[1] << 6) | (next[2] & 0x3F));
            next += STAND_IN_BYTES;
            continue;
        }
        bytes[length] = (char)*next;
        if (*next == 0)
            return bytes;
        next++;
    }
    return path;
}

/* Every byte beyond ASCII gets a stand-in. Gives the length, which is the capacity if the text does not fit. */
static int from_system(const char *bytes, int count, char *text, int capacity)
{
    int length = 0;
    for (int i = 0; i < count; i++)
    {
        unsigned char byte = (unsigned char)bytes[i];
        const char stand_in[STAND_IN_BYTES] = {(char)0xEE, (char)(0xBC | (byte >> 6)), (char)(0x80 | (byte & 0x3F))};
        int needed = byte < 0x80 ? 1 : STAND_IN_BYTES;
        if (length + needed >= capacity)
            return capacity;
        memcpy(text + length, byte < 0x80 ? bytes + i : stand_in, (size_t)needed);
        length += needed;
    }
    text[length] = 0;
    return length;
}

intptr_t __real_SystemNative_Open(const char *path, int32_t flags, int32_t mode);
intptr_t __wrap_SystemNative_Open(const char *path, int32_t flags, int32_t mode)
{
    char bytes[PATH_MAX];
    return __real_SystemNative_Open(to_system(path, bytes), flags, mode);
}

int32_t __real_SystemNative_Stat(const char *path, void *status);
int32_t __wrap_SystemNative_Stat(const char *path, void *status)
{
    char bytes[PATH_MAX];
    return __real_SystemNative_Stat(to_system(path, bytes), status);
}

int32_t __real_SystemNative_LStat(const char *path, void *status);
int32_t __wrap_SystemNative_LStat(const char *path, void *status)
{
    char bytes[PATH_MAX];
    return __real_SystemNative_LStat(to_system(path, bytes), status);
}

int32_t __real_SystemNative_MkDir(const char *path, int32_t mode);
int32_t __wrap_SystemNative_MkDir(const char *path, int32_t mode)
{
    char bytes[PATH_MAX];
    return __real_SystemNative_MkDir(to_system(path, bytes), mode);
}

int32_t __real_SystemNative_Unlink(const char *path);
int32_t __wrap_SystemNative_Unlink(const char *path)
{
    char bytes[PATH_MAX];
    return __real_SystemNative_Unlink(to_system(path, bytes));
}

int32_t __real_SystemNative_Rename(const char *from, const char *to);
int32_t __wrap_SystemNative_Rename(const char *from, const char *to)
{
    char from_bytes[PATH_MAX];
    char to_bytes[PATH_MAX];
    return __real_SystemNative_Rename(to_system(from, from_bytes), to_system(to, to_bytes));
}

int32_t __real_SystemNative_ReadLink(const char *path, char *target, int32_t capacity);
int32_t __wrap_SystemNative_ReadLink(const char *path, char *target, int32_t capacity)
{
    char bytes[PATH_MAX];
    char target_bytes[PATH_MAX];
    int32_t count = __real_SystemNative_ReadLink(to_system(path, bytes), target_bytes, PATH_MAX);
    return count < 0 ? count : from_system(target_bytes, count, target, capacity);
}

char *__real_SystemNative_GetCwd(char *folder, int32_t capacity);
char *__wrap_SystemNative_GetCwd(char *folder, int32_t capacity)
{
    char bytes[PATH_MAX];
    if (__real_SystemNative_GetCwd(bytes, PATH_MAX) == NULL)
        return NULL;
    if (from_system(bytes, (int)strlen(bytes), folder, capacity) < capacity)
        return folder;
    errno = ERANGE;
    return NULL;
}
