#pragma once

#include <string>

using TCHAR = char16_t;
#define TEXT(Literal) u##Literal

namespace StandIn
{
std::u16string Widen(const char* Text);
std::string Narrow(const TCHAR* Text);
/** It knows only %s, which is all that the plugin uses. */
std::u16string Format(const TCHAR* Pattern, std::initializer_list<const TCHAR*> Values);

enum class Verbosity { Log, Warning, Error };
struct LogLine
{
	Verbosity Level;
	std::string Text;
};
inline std::vector<LogLine> Log;
} // namespace StandIn

// Unreal's put no brackets round their argument either.
#define UTF8_TO_TCHAR(Text) (TCHAR*)StandIn::Widen((const char*)Text).c_str()
#define TCHAR_TO_UTF8(Text) (char*)StandIn::Narrow((const TCHAR*)Text).c_str()

class FString
{
public:
	FString() = default;
	FString(const TCHAR* In) : Text(In) {}
	const TCHAR* operator*() const { return Text.c_str(); }
	bool IsEmpty() const { return Text.empty(); }
	template <size_t Size, class... Values> static FString Printf(const TCHAR (&Pattern)[Size], Values... Given)
	{
		return StandIn::Format(Pattern, {Given...}).c_str();
	}

private:
	std::u16string Text;
};

class FText {};
#define NSLOCTEXT(Namespace, Key, Literal) FText()

enum EName { NAME_None };

class FName
{
public:
	FName(EName = NAME_None) {}
	FName(const TCHAR* In) : Text(In) {}
	FString ToString() const { return Text.c_str(); }
	bool operator==(const FName&) const = default;

private:
	std::u16string Text;
};

#define DECLARE_LOG_CATEGORY_EXTERN(Name, Default, Compiled) extern int Name
#define DEFINE_LOG_CATEGORY(Name) int Name
#define UE_LOG(Category, Level, ...) \
	{ ++Category, StandIn::Log.push_back({StandIn::Verbosity::Level, StandIn::Narrow(*FString::Printf(__VA_ARGS__))}); }
