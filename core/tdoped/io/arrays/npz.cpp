// An .npz is read with libzip.
// It is written as a stream, with no copy of its arrays. libzip goes back to complete each
// header, so a rehearsal notes what it writes there.
#include <algorithm>
#include <exception>
#include <list>
#include <memory>
#include <stdexcept>

#include <fmt/format.h>
#include <zip.h>

#include "tdoped/io/arrays/npy.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

using Source = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;
using Archive = std::unique_ptr<zip_t, decltype(&zip_discard)>;

Source memory_source(std::string_view bytes) {
  Source source(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free);
  if (!source) throw std::bad_alloc();
  return source;
}

Archive open_archive(const Source& source, int flags) {
  Archive archive(zip_open_from_source(source.get(), flags, nullptr), zip_discard);
  if (!archive) throw InputError("this is not a whole .npz archive");
  zip_source_keep(source.get());  // The archive now owns a reference too.
  return archive;
}

std::string unpack(zip_t* archive, const zip_stat_t& member) {
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
      zip_fopen_index(archive, member.index, 0), zip_fclose);
  // The stated size may be false, so memory is written only as data arrive. Reading to the end
  // also checks the checksum.
  std::string bytes;
  bytes.reserve(member.size);
  std::string block(1U << 16U, '\0');
  zip_int64_t count = -1;
  while (file && bytes.size() <= member.size &&
         (count = zip_fread(file.get(), block.data(), block.size())) > 0) {
    bytes.append(block, 0, count);
  }
  if (count != 0 || bytes.size() != member.size) throw InputError("the data are damaged");
  return bytes;
}

std::vector<std::string> members_of(zip_t* archive) {
  std::vector<std::string> members;
  for (zip_int64_t i = 0; i < zip_get_num_entries(archive, 0); ++i) {
    if (const char* name = zip_get_name(archive, i, 0)) members.emplace_back(name);
  }
  return members;
}

/// What libzip asks of a file, answered by Self::answer. No exception may pass through its C code.
template <class Self>
struct ZipFile {
  zip_source_t* source() { return zip_source_function_create(ask, this, nullptr); }

  static zip_int64_t ask(void* state, void* data, zip_uint64_t length, zip_source_cmd_t command) {
    auto* file = static_cast<ZipFile*>(state);
    if (command == ZIP_SOURCE_ERROR) {
      std::fill_n(static_cast<int*>(data), 2, ZIP_ER_INTERNAL);
      return 2 * sizeof(int);
    }
    try {
      return static_cast<Self*>(file)->answer(command, data, length);
    } catch (...) {
      file->failure = std::current_exception();
      return -1;
    }
  }

  static zip_int64_t state_size(void* data, std::size_t size) {
    auto* stat = static_cast<zip_stat_t*>(data);
    stat->size = size;
    stat->valid |= ZIP_STAT_SIZE;
    return sizeof(zip_stat_t);
  }

  std::exception_ptr failure;
  std::size_t place = 0;

 private:
  ZipFile() = default;
  friend Self;
};

struct ZipMember : ZipFile<ZipMember> {
  explicit ZipMember(const NpySource& source) : array(source) {}

  zip_int64_t answer(zip_source_cmd_t command, void* data, std::size_t length) {
    const std::size_t header = array.start.size();
    if (command == ZIP_SOURCE_SUPPORTS) return ZIP_SOURCE_SUPPORTS_READABLE;
    if (command == ZIP_SOURCE_STAT) return state_size(data, header + array.size);
    if (command != ZIP_SOURCE_READ) return 0;
    const std::span out(static_cast<char*>(data),
                        std::min(length, header + (place < header ? 0 : array.size) - place));
    if (place < header) {
      array.start.copy(out.data(), out.size(), place);
    } else if (!out.empty()) {
      array.read(place - header, out);
    }
    place += out.size();
    return std::ssize(out);
  }

  const NpySource& array;
};

struct ZipStream : ZipFile<ZipStream> {
  ZipStream() = default;

  zip_int64_t answer(zip_source_cmd_t command, void* data, std::size_t length) {
    if (command == ZIP_SOURCE_SUPPORTS) return ZIP_SOURCE_SUPPORTS_WRITABLE;
    if (command == ZIP_SOURCE_STAT) return state_size(data, 0);
    if (command == ZIP_SOURCE_TELL_WRITE) return static_cast<zip_int64_t>(place);
    if (command == ZIP_SOURCE_BEGIN_WRITE) place = end = 0;
    if (command == ZIP_SOURCE_SEEK_WRITE)
      place = zip_source_seek_compute_offset(place, end, data, length, nullptr);
    if (command != ZIP_SOURCE_WRITE) return 0;
    const std::string_view piece(static_cast<const char*>(data), length);
    if (place < end) {
      rewritten[place] = piece;
    } else if (sink && length > 0) {
      const auto later = rewritten.find(place);
      sink(later == rewritten.end() ? piece : later->second);
    }
    place += length;
    end = std::max(end, place);
    return std::ssize(piece);
  }

  TextSink sink;
  std::size_t end = 0;
  std::map<std::size_t, std::string> rewritten;
};

void pack(const std::map<std::string, NpySource>& arrays, ZipStream& stream) {
  const auto require = [&](bool success) {
    if (stream.failure) std::rethrow_exception(stream.failure);
    if (!success) throw std::runtime_error("cannot build the .npz archive");
  };
  std::list<ZipMember> members;
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
      zip_open_from_source(stream.source(), ZIP_TRUNCATE, nullptr), zip_discard);
  require(archive != nullptr);
  for (const auto& [name, array] : arrays) {
    const zip_int64_t index = zip_file_add(archive.get(), (name + ".npy").c_str(),
                                           members.emplace_back(array).source(), 0);
    require(index >= 0);
    zip_set_file_compression(archive.get(), index, ZIP_CM_STORE, 0);
    zip_file_set_dostime(archive.get(), index, 0, 0x21, 0);  // 1980: equal states, equal files.
  }
  require(zip_close(archive.get()) == 0);
  [[maybe_unused]] const zip_t* freed_by_closing = archive.release();
}

}  // namespace

std::vector<std::string> npz_members(const std::string& bytes) {
  const Source source = memory_source(bytes);
  return members_of(open_archive(source, ZIP_RDONLY).get());
}

std::map<std::string, NpyArray> parse_npz(const std::string& bytes,
                                          const std::vector<std::string>& names,
                                          const MemoryLimit& limit) {
  const Source source = memory_source(bytes);
  const Archive archive = open_archive(source, ZIP_RDONLY);
  std::map<std::string, NpyArray> arrays;
  double unpacked = 0;
  const std::vector<std::string> members = members_of(archive.get());
  for (const std::string& name : names) {
    if (std::count(members.begin(), members.end(), name + ".npy") > 1)
      throw InputError(fmt::format("the archive has two arrays '{}'", name));
    zip_stat_t member;
    if (zip_stat(archive.get(), (name + ".npy").c_str(), 0, &member) != 0) continue;
    unpacked += static_cast<double>(member.size);
    limit.require(3 * unpacked, fmt::format("unpacking '{}'", name));
    arrays.emplace(name, naming(name, [&] { return NpyArray(unpack(archive.get(), member)); }));
  }
  return arrays;
}

void write_npz(const std::map<std::string, NpySource>& arrays, const TextSink& sink) {
  constexpr std::size_t kBlock = 1 << 18;
  ZipStream stream;
  pack(arrays, stream);
  std::string block;
  stream.sink = [&](std::string_view piece) {
    if (block.append(piece).size() < kBlock) return;
    sink(block);
    block.clear();
  };
  pack(arrays, stream);
  sink(block);
}

std::string to_npz(const std::map<std::string, NpySource>& arrays) {
  std::string bytes;
  write_npz(arrays, [&](std::string_view piece) { bytes += piece; });
  return bytes;
}

}  // namespace tdoped::detail
