package ogr

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/archive"
	"github.com/relayplan/relayplan/model"
)

// Driver is one of the formats that GDAL is allowed to read.
type Driver struct {
	// title is the format's name in messages, and name that of GDAL's driver.
	title, name, extension string
}

var (
	shapefile  = &Driver{"Shapefile", "ESRI Shapefile", ".shp"}
	geoPackage = &Driver{"GeoPackage", "GPKG", ".gpkg"}
	flatGeobuf = &Driver{"FlatGeobuf file", "FlatGeobuf", ".fgb"}

	// Extensions are those of the files that are read out of a ZIP archive.
	Extensions = []string{shapefile.extension, geoPackage.extension, flatGeobuf.extension}
	// companions belong beside a .shp file: index, attributes, coordinate system and code page.
	companions = []string{".shx", ".dbf", ".prj", ".cpg"}
)

// Detect recognises a format by its signature. It is nil for any other file.
func Detect(data []byte) *Driver {
	switch {
	case bytes.HasPrefix(data, []byte("\x00\x00\x27\x0a")):
		return shapefile
	case bytes.HasPrefix(data, []byte("fgb\x03fgb")):
		return flatGeobuf
	case bytes.HasPrefix(data, []byte("SQLite format 3\x00")) && (bytes.HasPrefix(data[min(68, len(data)):], []byte("GP")) || bytes.Contains(data, []byte("gpkg_contents"))):
		return geoPackage
	}
	return nil
}

// dataset is a file with its companions.
type dataset struct {
	driver *Driver
	// name has neither folder nor extension.
	name string
	// files are keyed by extension.
	files map[string][]byte
}

// datasets returns the file itself, or those in it if it is a ZIP archive.
func (f File) datasets() ([]dataset, error) {
	driver := Detect(f.Data)
	if driver == nil {
		return unzip(f.Data)
	}
	stem := strings.TrimSuffix(f.Name, filepath.Ext(f.Name))
	d := dataset{driver, filepath.Base(stem), map[string][]byte{driver.extension: f.Data}}
	if driver != shapefile {
		return []dataset{d}, nil
	}
	// A name that only labels the data must not bring other files in.
	own, err := readRegular(f.Name)
	if err != nil || !bytes.Equal(own, f.Data) {
		return nil, &model.InputError{Cause: "this is a Shapefile, which needs the files beside it; give the path of the .shp file, or a ZIP archive of them all"}
	}
	for _, extension := range companions {
		data, err := readRegular(stem + extension)
		if os.IsNotExist(err) {
			data, err = readRegular(stem + strings.ToUpper(extension))
		}
		switch {
		case err == nil:
			d.files[extension] = data
		case !os.IsNotExist(err):
			return nil, &model.InputError{Cause: fmt.Sprintf("the Shapefile's %s file cannot be read: %v", extension, err)}
		}
	}
	return []dataset{d}, nil
}

// readRegular reads a file that is no pipe or device, within the limit on size.
func readRegular(name string) ([]byte, error) {
	info, err := os.Stat(name)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a regular file")
	case info.Size() > maxBytes:
		return nil, errors.New("it is larger than the limit of 1 GiB")
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, maxBytes))
}

func unzip(data []byte) ([]dataset, error) {
	zipped, err := archive.Open(data)
	if err != nil {
		return nil, err
	}
	names, others := archive.Names(zipped, Extensions...), archive.Names(zipped, companions...)
	if len(names) > maxLayers {
		return nil, tooManyLayers(len(names))
	}
	var all []dataset
	for _, name := range names {
		content, err := archive.ReadFile(zipped, name)
		if err != nil {
			return nil, err
		}
		driver := Detect(content)
		if driver == nil {
			return nil, &model.InputError{Cause: fmt.Sprintf("%.60q in the archive is no Shapefile, GeoPackage or FlatGeobuf file", name)}
		}
		stem := strings.TrimSuffix(name, path.Ext(name))
		d := dataset{driver, path.Base(stem), map[string][]byte{driver.extension: content}}
		for _, extension := range companions {
			i := slices.IndexFunc(others, func(other string) bool { return strings.EqualFold(other, stem+extension) })
			if i < 0 || driver != shapefile {
				continue
			}
			d.files[extension], err = archive.ReadFile(zipped, others[i])
			if err != nil {
				return nil, err
			}
		}
		all = append(all, d)
	}
	return all, nil
}

// write copies the dataset into a folder, under a name that owes nothing to the
// user's: GDAL takes some names for options, archives or addresses.
func (d dataset) write(folder string, number int) (name string, err error) {
	stem := fmt.Sprint("input", number)
	for extension, data := range d.files {
		err := os.WriteFile(filepath.Join(folder, stem+extension), data, 0o600)
		if err != nil {
			return "", fmt.Errorf("copying the %s for GDAL: %w", d.driver.title, err)
		}
	}
	return stem + d.driver.extension, nil
}
