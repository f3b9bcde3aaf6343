package pluginaccess

import (
	"io"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type mediaAccess struct{ *call }

func (m mediaAccess) fileOf(item media.MediaItem) plugin.File {
	return plugin.File{
		ID: item.ID, Filename: item.Filename, MimeType: item.MimeType, Size: item.Size, URL: m.Media.PublicURL + item.URL, StorageKey: item.StorageKey, CreatedAt: item.CreatedAt.Std(),
	}
}

func (m mediaAccess) Get(id string) (*plugin.File, error) {
	if !contracts.IsID(id) {
		return nil, nil
	}
	item, err := m.Media.Get(m.ctx, m.who, id, false)
	return orNil(m.call, m.fileOf(item), err)
}

func (m mediaAccess) List(query plugin.MediaQuery) (plugin.List[plugin.File], error) {
	if err := checkText(query.MimeType, query.Cursor); err != nil {
		return plugin.List[plugin.File]{}, err
	}
	list, err := m.Media.List(m.ctx, m.who, media.Filter{MimeTypes: query.MimeType, Cursor: query.Cursor, Limit: limitOf(query.Limit)})
	return plugin.List[plugin.File]{Items: contracts.Map(list.Items, m.fileOf), Cursor: list.NextCursor}, m.outward(err)
}

func (m mediaAccess) Upload(filename, mimeType string, body io.Reader) (plugin.File, error) {
	file, err := m.Media.Receive(m.ctx, m.who, media.Source{Filename: filename, StatedType: mimeType, Body: body})
	if err != nil {
		return plugin.File{}, m.outward(err)
	}
	defer file.Close()
	added, err := m.Media.Add(m.ctx, m.who, file, media.Labels{})
	return m.fileOf(added.Item), m.outward(err)
}

func (m mediaAccess) Delete(id string) (bool, error) {
	if !contracts.IsID(id) {
		return false, nil
	}
	_, err := m.Media.Delete(m.ctx, m.who, id)
	return m.existed(err)
}
